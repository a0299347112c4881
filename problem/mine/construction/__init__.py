"""Genes in, a driven shift out: the decoder and the event-by-event simulator, compiled.

genome -> quotas -> briefing (returns, needs) -> shift (dispatch, queues, charging) -> scoring
"""
