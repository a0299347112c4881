"""How large a scenario may be: far above any real mine, and below what would exhaust memory."""

MOST_ENTRIES = {
    "faces": 1_000,
    "shovels": 3_000,
    "dumps": 500,
    "roads": 20_000,
    "trucks": 200,
    "chargers": 1_000,
    "downtime": 10_000,
    "tariffs": 1_000,
    "breaks": 16,  # as many as a stored solution has room for
}
MOST_TRUCKS = 10_000
MOST_SLOTS = 1_000  # a dump's bays, or a charger's piles
MOST_ELEMENTS = 50
MOST_LOADS = 1_000_000
LONGEST_SHIFT_MIN = 31 * 24 * 60
LONGEST_NAME = 200
LARGEST_NUMBER = 10**12
SMALLEST_POSITIVE = 1e-6  # of a number that others are divided by
MOST_BREAKDOWNS = 10_000  # in 100 hours
LONGEST_REPAIR_MIN = 10_000
