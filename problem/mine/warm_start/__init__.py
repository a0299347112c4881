"""The warm start: the relaxation's flows, made drivable by trial in the simulator."""

from problem.mine.warm_start.race import rehearse

__all__ = ["rehearse"]
