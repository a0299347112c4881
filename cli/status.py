"""Exit statuses. After a signal the status is 128 plus its number."""

DONE = 0
NO = 1  # no feasible plan, or an invalid schedule
BAD_INPUT = 2
FAILED = 3  # through no fault in the input, so trying again or resuming may work
