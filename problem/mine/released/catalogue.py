from problem.mine.io.catalogue import *  # noqa: F403
