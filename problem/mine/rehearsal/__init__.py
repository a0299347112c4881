"""The warm start: the relaxation's flows, made drivable by trial in the simulator."""

from problem.mine.rehearsal.race import rehearse

__all__ = ["rehearse"]
