"""Genes in, a driven shift out: the decoder and the event-by-event simulator, compiled.

genome -> quotas -> returns -> shift (dispatch, forecast, charging, stations) -> scoring
"""
