"""A solution to times, KPIs and violations: the rules of the mine, as the search applies them."""
