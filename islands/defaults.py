"""The default settings, on their own so that the command's help can show them quickly.

docs/studies.md has the evidence for those of migration.
"""

ISLANDS = ("gwo", "nsga2", "hybrid", "hybrid")
POPULATION = 100
GENERATIONS = 200  # when no budget is given
LOCAL_SEARCH_GENERATIONS = 1200  # likewise, with local search
LOCAL_SEARCH_SHARE = 0.8  # of each epoch's evaluations
MOST_FULLY_JOINED = 8  # islands; more form a ring, as the edges would grow with their square
MIGRATIONS = 10  # in a run, or more if the interval would pass the longest
LONGEST_INTERVAL = 20
MIGRANT_SHARE = 0.2  # of the population, rounded up
ARCHIVE = 500
SEED = 1
SELECTION = "elites"
REPLACEMENT = "compete"
TIMING = "gradual"
LAG = 1  # when the timing is lagged or gradual
ADAPTIVE = False
