from problem.mine.io.catalogue import *
