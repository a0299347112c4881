"""Studies: a grid of searches with equal budgets, and the statistics that compare them."""
