"""A solution to a better one, by moves on the trucks' routes. docs/model.md describes it."""
