"""A new plan for the rest of a shift, which keeps what has been driven."""
