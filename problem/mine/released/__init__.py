"""Names that 0.1.0 exported from `problem.mine`, kept for programs that import them from there."""
