"""Replays a fixed schedule through many noisy shifts. docs/plans.md states the rules.

tasks -> draws -> queues -> outcomes -> outlook. Each stage works on all replays at once: its arrays
have a row a task and a column a replay.
"""

from problem.mine.stress.noise import Noise
from problem.mine.stress.outlook import Outlook, Spread, stress

__all__ = ["Noise", "Outlook", "Spread", "stress"]
