from problem.mine.analysis.stress import Outlook, Spread, stress
from problem.mine.evaluation.noise import Noise
