"""A window that misses an hour or a break is annealed again, and then from ever further back."""

from dataclasses import dataclass

_LEAST_PRICE, _MOST_PRICE = 8.0, 200.0  # of a load in an hourly limit
_RISE, _FALL = 1.6, 1.1
_HEAT = 0.003  # the least temperature, for each rise in the price, or a high one would freeze
_STEPS_BACK = (1, 1, 4, 1, 8, 1, 16)  # each time that one miss comes up again
_MOST_SETBACKS = 60


@dataclass
class Setbacks:
    """count: how many there have been.

    stuck_at: the end of the latest window that had a miss. Unless that was the last, windows
        reach at least as far, so that it stays in sight.
    stuck_for: how often that one has come up.
    """

    price: float = _LEAST_PRICE
    count: int = 0
    stuck_at: float = 0.0
    stuck_for: int = 0

    @property
    def heat(self) -> float:
        return _HEAT * (self.price - _LEAST_PRICE)

    def adapt_price(self, is_missed: bool) -> None:
        price = self.price * _RISE if is_missed else self.price / _FALL
        self.price = min(max(price, _LEAST_PRICE), _MOST_PRICE)

    def steps_back(self, window_end: float) -> int | None:
        """None when it is time to give up."""
        if window_end > self.stuck_at:
            self.stuck_at, self.stuck_for = window_end, 0
        if self.stuck_for == len(_STEPS_BACK) or self.count == _MOST_SETBACKS:
            return None
        self.count, self.stuck_for = self.count + 1, self.stuck_for + 1
        return _STEPS_BACK[self.stuck_for - 1]
