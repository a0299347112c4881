"""How much queueing to expect of a timetable that is not made yet."""

# In a good timetable, a station that is busy for a share u of the time keeps about
# QUEUE_TRUCKS x u^QUEUE_POWER trucks waiting. That is an estimate for the search, and no bound.
QUEUE_TRUCKS, QUEUE_POWER = 0.5, 8
