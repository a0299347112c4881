"""Replays a schedule against the rules of a shift. It shares no logic with the simulator."""

from problem.mine.verifier.shift import verify
from problem.mine.verifier.verdict import Verdict, Violation

__all__ = ["Verdict", "Violation", "verify"]
