"""The default settings, on their own so that the command's help can show them quickly."""

ISLANDS = ("gwo", "nsga2", "hybrid", "hybrid")
POPULATION = 100
GENERATIONS = 200  # when no budget is given
TOPOLOGY = "ring"
INTERVAL = 10
MIGRANT_SHARE = 0.05  # of the population, rounded up
ARCHIVE = 500
SEED = 1
SELECTION = "elites"
REPLACEMENT = "compete"
TIMING = "lockstep"
LAG = 1  # when the timing is lagged
ADAPTIVE = False
