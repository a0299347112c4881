from problem.mine.io.checks import conflicts
