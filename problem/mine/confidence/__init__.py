"""Searching for plans that hold in noisy shifts."""
