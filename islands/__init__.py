"""The search: algorithms, islands, and the driver that runs them in process or on Ray."""
