"""Genes in, a driven shift out: the decoder and the event-by-event simulator, compiled.

genome -> quotas -> initial_state (returns, transport) -> shift (dispatch, queues, charging)
-> retiming, in a mine with timed rules
"""
