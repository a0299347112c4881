from problem.mine.io.checks import conflicts

__all__ = ["conflicts"]
