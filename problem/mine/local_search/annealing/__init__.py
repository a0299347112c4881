"""Simulated annealing of the trucks' routes, within one window of the shift. All is compiled."""
