"""Test problems with known fronts: ZDT, ZDT with the optimum moved, DTLZ2 and Tanaka's."""

from abc import ABC, abstractmethod

import numpy as np

from problem.arrays import Floats

_GOLDEN_RATIO = (1 + 5**0.5) / 2
_CURVE_SAMPLES = 200_001


class Zdt(ABC):
    """Zitzler, Deb and Thiele (2000): minimise f1 and g * h(f1, g).

    The first variable sets the place along the front, and the others the distance from it, g,
    which is 1 at best. They are best at 0, which flatters a search that drifts to the origin or
    clips to the box. In a shifted form each is best at its own point inside the box.
    """

    n_objectives = 2
    n_variables = 30
    box = (0.0, 1.0)

    def __init__(self, *, shifted: bool = False) -> None:
        self.lower, self.upper = (np.full(self.n_variables, bound) for bound in self.box)
        self.lower[0], self.upper[0] = 0.0, 1.0
        others = self.n_variables - 1
        low, high = self.box
        self.optimum = low + (high - low) * _off_centre(others) if shifted else np.zeros(others)

    def evaluate(self, X: Floats) -> Floats:
        offsets = X[:, 1:] - self.optimum
        f1, g = self.f1(X[:, 0]), self.g(np.abs(offsets, out=offsets))
        return np.column_stack((f1, g * self.h(f1, g)))

    def true_front(self, points: int) -> Floats:
        """Points evenly spaced along the front, in order of f1."""
        # Squaring puts more samples near 0, where the square root is steep.
        f1 = np.sort(self.f1(np.linspace(0, 1, _CURVE_SAMPLES) ** 2))
        return _evenly_along(np.column_stack((f1, self.h(f1, np.ones_like(f1)))), points)

    def f1(self, first: Floats) -> Floats:
        return first

    def g(self, offsets: Floats) -> Floats:
        return np.asarray(1 + 9 * _row_means(offsets))

    @abstractmethod
    def h(self, f1: Floats, g: Floats) -> Floats:
        """The shape of the front."""


class Zdt1(Zdt):
    """A convex front."""

    def h(self, f1: Floats, g: Floats) -> Floats:
        return np.asarray(1 - np.sqrt(f1 / g))


class Zdt2(Zdt):
    """A concave front."""

    def h(self, f1: Floats, g: Floats) -> Floats:
        return 1 - (f1 / g) ** 2


class Zdt3(Zdt):
    """A front in five pieces."""

    def h(self, f1: Floats, g: Floats) -> Floats:
        return np.asarray(1 - np.sqrt(f1 / g) - f1 / g * np.sin(10 * np.pi * f1))


class Zdt4(Zdt1):
    """ZDT1's front behind a great many local ones."""

    n_variables = 10
    box = (-5.0, 5.0)

    def g(self, offsets: Floats) -> Floats:
        return np.asarray(1 + (10 + offsets**2 - 10 * np.cos(4 * np.pi * offsets)).sum(axis=1))


class Zdt6(Zdt2):
    """A concave front that is unevenly populated, and harder to approach the nearer it is."""

    n_variables = 10

    def f1(self, first: Floats) -> Floats:
        return np.asarray(1 - np.exp(-4 * first) * np.sin(6 * np.pi * first) ** 6)

    def g(self, offsets: Floats) -> Floats:
        return np.asarray(1 + 9 * _row_means(offsets) ** 0.25)


class Dtlz2:
    """Deb, Thiele, Laumanns and Zitzler (2002): the front is an eighth of the unit sphere."""

    n_objectives = 3
    lower, upper = np.zeros(12), np.ones(12)

    def evaluate(self, X: Floats) -> Floats:
        radius = 1 + ((X[:, 2:] - 0.5) ** 2).sum(axis=1, keepdims=True)
        return np.asarray(radius * _on_sphere(X[:, 0] * np.pi / 2, X[:, 1] * np.pi / 2))

    def true_front(self, points: int) -> Floats:
        """Points that each stand for an equal area of the front (a Fibonacci lattice)."""
        steps = np.arange(points) + 0.5
        return _on_sphere(np.arcsin(steps / points), steps * _GOLDEN_RATIO % 1 * np.pi / 2)


class Tanaka:
    """Tanaka et al. (1995), or TNK: the front is pieces of a constraint's wavy edge."""

    n_objectives = 2
    lower, upper = np.zeros(2), np.full(2, np.pi)

    def evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        outside_wave = self._wave(np.arctan2(X[:, 0], X[:, 1])) - (X**2).sum(axis=1)
        inside_circle = 2 * ((X - 0.5) ** 2).sum(axis=1) - 1
        return X.copy(), np.column_stack((outside_wave, inside_circle))

    def true_front(self, points: int) -> Floats:
        """Points evenly spaced along the front, in order of f1."""
        angle = np.linspace(0, np.pi / 2, _CURVE_SAMPLES)
        edge = (np.sqrt(self._wave(angle)) * np.array([np.sin(angle), np.cos(angle)])).T
        edge = edge[self.evaluate(edge)[1][:, 1] <= 0]
        return _evenly_along(edge[np.argsort(edge[:, 0], kind="stable")], points)

    def _wave(self, angle: Floats) -> Floats:
        """The edge's squared distance from the origin."""
        return 1 + 0.1 * np.cos(16 * angle)


def _row_means(table: Floats) -> Floats:
    """`mean` takes four times as long over short rows."""
    return np.asarray(np.einsum("ij->i", table) / table.shape[1])


def _off_centre(count: int) -> Floats:
    """Shares of a range, all different, from 0.15 to 0.4 and from 0.6 to 0.85."""
    scattered = np.arange(1, count + 1) * _GOLDEN_RATIO % 1
    return np.where(scattered < 0.5, 0.15, 0.35) + scattered / 2


def _on_sphere(latitude: Floats, longitude: Floats) -> Floats:
    ring = np.cos(latitude)
    return np.column_stack((ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)))


def _evenly_along(curve: Floats, points: int) -> Floats:
    """Evenly spaced points on the non-dominated pieces of a curve that is sampled in f1's order."""
    lowest_before = np.minimum.accumulate(np.append(np.inf, curve[:-1, 1]))
    front = curve[curve[:, 1] < lowest_before]
    steps = np.linalg.norm(np.diff(front, axis=0), axis=1)
    steps[steps > 0.01] = 0  # A jump between two pieces is no part of the front's length.
    length = np.append(0, np.cumsum(steps))
    return front[np.searchsorted(length, np.linspace(0, length[-1], points))]


_ZDT: dict[str, type[Zdt]] = {"zdt1": Zdt1, "zdt2": Zdt2, "zdt3": Zdt3, "zdt4": Zdt4, "zdt6": Zdt6}

TEST_FUNCTIONS: dict[str, Zdt | Dtlz2 | Tanaka] = {
    **{name: zdt() for name, zdt in _ZDT.items()},
    **{f"{name}-shifted": zdt(shifted=True) for name, zdt in _ZDT.items()},
    "dtlz2": Dtlz2(),
    "tnk": Tanaka(),
}
