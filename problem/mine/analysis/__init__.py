"""What a planner asks of a plan: which to choose, its costs, its use of the mine and its risks."""
