"""Appendix 4, items 3 to 7: the difference equation, its estimates, and the model that they point to."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from metro.core.arrays import Array, floats
from metro.core.citations import formula, record
from metro.dynamics.estimates import Estimate, least_squares
from metro.dynamics.models import MODELS, Device, lag_count, power_of_s
from metro.dynamics.records import Record, noise_sd

NAMES = "l1", "l2", "r0", "r1", "c"
"""The auxiliary parameters. The constant c is ours: a real output seldom rests at zero."""
EVEN = 0.01
"""Intervals that differ by no more than this share count as equal."""


@dataclass(frozen=True)
class Equations:
    """One row for each sample, with a column for each of the NAMES."""

    matrix: Array
    y: Array
    h: float
    has_offset: bool
    """Whether the input or the output rests away from zero. A fit cannot say: an integrator's root would hide it."""


@dataclass(frozen=True)
class Auxiliary:
    """A parameter that was dropped is zero, and so is its row of the spread."""

    kept: tuple[str, ...]
    values: Array
    spread: Array
    squares: float
    dof: int

    @property
    def sd(self) -> Array:
        return floats(np.linalg.norm(self.spread, axis=1))


@dataclass(frozen=True)
class Decision:
    """A figure against three of its standard deviations."""

    question: str
    figure: float
    sd: float
    answer: bool


@dataclass(frozen=True)
class Solution:
    equations: Equations
    fits: list[Auxiliary]
    """From the full equation to the one that gives the coefficients."""
    decisions: list[Decision]
    estimate: Estimate


def _rests_off_zero(own: Record) -> bool:
    if not (before := own.y[own.t <= own.first_step][:100]).size:
        return False
    # A record of a few samples cannot show its noise.
    noise = 4 * noise_sd(own.y) / before.size**0.5 if own.y.size > 12 else 0.02 * np.ptp(own.y)
    return bool(own.rest or abs(before.mean()) > max(noise, 1e-4 * np.ptp(own.y)))


@formula("GOST8.508:4.1")
def equations_of(records: Sequence[Record], stride: int = 1) -> Equations | None:
    """The difference equation.

    y_t = l₁·y_(t−h) + l₂·y_(t−2h) + r₀·x_t − r₁·x_(t−h), so the fourth column is −x_(t−h). With h of several
    samples, a row is left out if the input changed within its intervals. None if most samples are unevenly spaced.
    """
    step = float(np.median([own.interval for own in records]))
    rows, offered, spans, has_offset = [], 0, [], False
    for own in records:
        t, y = own.t, own.y
        start = int(np.searchsorted(t, own.first_step + step * EVEN)) - 1
        first = int(np.searchsorted(t, own.moments[0] + step * EVEN)) - 1
        if first < 0:  # the input came before the first sample, to a device at rest at zero
            t, y, start = np.append(t[0] - step, t), np.append(0, y), start + 1
        x = own.input(t)
        jumps = np.append(0, np.cumsum(x[1:] != x[:-1]))
        at = np.arange(max(start, 0) % stride, t.size, stride)
        t, x, y, steady = t[at], x[at], y[at], np.append(True, jumps[at[1:]] == jumps[at[:-1] + 1])
        has_offset |= (is_offset := _rests_off_zero(own))
        for _ in range((first < stride) * (1 + is_offset)):  # at rest, the samples before the first are like it
            t, x, y, steady = np.append(t[0] - stride * step, t), *(np.append(one[0], one) for one in (x, y, steady))
        usable = steady[1:] & (np.abs(np.diff(t) / (stride * step) - 1) <= EVEN)
        kept = np.flatnonzero(usable[1:] & usable[:-1]) + 2
        rows.append(np.column_stack([y[kept - 1], y[kept - 2], x[kept], -x[kept - 1], np.ones(kept.size), y[kept]]))
        offered += t.size - 2
        spans.append(t[kept] - t[kept - 1])
    whole = np.concatenate(rows)
    if len(whole) < max(offered / 2, 4):
        return None
    return Equations(whole[:, :-1], whole[:, -1], float(np.concatenate(spans).mean()), has_offset)


@formula(*(f"GOST8.508:4.{number}" for number in range(8, 12)))
def auxiliary(equations: Equations, kept: Sequence[str] = NAMES[:4]) -> Auxiliary:
    """The auxiliary parameters by least squares, and their covariance.

    (WᵀW)⁻¹Wᵀy, and (WᵀW)⁻¹·R₀²/(n − 4), where R₀² is the residual sum of squares. n counts the equations.
    """
    columns = [NAMES.index(name) for name in kept]
    solution, spread = least_squares(matrix := equations.matrix[:, columns], equations.y)
    squares, dof = float(np.sum((equations.y - matrix @ solution) ** 2)), equations.y.size - len(kept)
    # Computed data have no scatter but their last digits, which are no ground for a decision.
    sd = max(np.sqrt(squares / dof), 1e-8 * np.ptp(equations.y)) if dof > 0 else np.nan
    values, whole = np.zeros(len(NAMES)), np.zeros((len(NAMES), len(kept)))
    values[columns], whole[columns] = solution, sd * spread
    return Auxiliary(tuple(kept), values, whole, squares, dof)


@formula(among=[f"GOST8.508:4.model{row}" for row in range(1, 9)])
def device_of(model: str, parameters: Array) -> Device:
    """A model's coefficients, from the auxiliary parameters.

    `parameters` are l₁, l₂, r₀, r₁ and h. A time constant is NaN if no such device gives them.

    >>> print(device_of("first-order", floats([np.exp(-0.25), 0, 1, 0, 0.5])).time_constant)
    2.0
    """
    record(f"GOST8.508:4.model{MODELS.index(model) + 1}")
    l1, l2, r0, r1, h = parameters

    def lag(root: float) -> float:
        return float(-h / np.log(root)) if 0 < root < 1 else np.nan

    if lag_count(model) == 0:
        return Device(model, {"static": r0 - r1, "integrator": (r0 - r1) / h, "differentiator": r0 * h}[model])
    with np.errstate(all="ignore"):
        if model == "lagged-differentiator":
            return Device(model, r0 * lag(l1) / l1, lag(l1))
        if model == "lagged-integrator":
            return Device(model, (r0 - r1) / (h * (1 + l2)), lag(-l2))
        gain, discriminant = (r0 - r1) / (1 - l1 - l2), l1**2 + 4 * l2
        if model == "first-order":
            return Device(model, gain, lag(l1))
        if discriminant >= 0:
            return Device.of_two_lags(gain, *(lag((l1 + sign * np.sqrt(discriminant)) / 2) for sign in (1, -1)))
        decay = 1 / lag(np.sqrt(-l2))
        if model == "second-order":
            return Device(model, gain, 1 / decay, 1)
        time = 1 / np.hypot(decay, np.arccos(l1 / (2 * np.sqrt(-l2))) / h)
        return Device(model, gain, time, decay * time)


class _Tree:
    """Figure 2, which our copy lacks, rebuilt from item 6. It keeps each fit and each decision."""

    def __init__(self, equations: Equations) -> None:
        self.equations, self.decisions = equations, list[Decision]()
        self.fits = [auxiliary(equations, NAMES[: 4 + equations.has_offset])]

    def refit(self, *, without: str) -> None:
        self.fits.append(auxiliary(self.equations, [name for name in self.fits[-1].kept if name != without]))

    def ask(self, question: str, weights: Sequence[float], less: float = 0) -> bool:
        """`question` ends in <, > or =, which is how the weighted sum of the parameters is held against zero."""
        found, row = self.fits[-1], np.pad(floats(weights), (0, len(NAMES) - len(weights)))
        figure, sd = float(row @ found.values - less), float(np.linalg.norm(row @ found.spread))
        answer = figure < -3 * sd if "<" in question else figure > 3 * sd if ">" in question else abs(figure) <= 3 * sd
        self.decisions.append(Decision(question, figure, sd, answer))
        return answer

    def choose(self) -> str:
        if self.ask("l2 < 0", [0, 1]):
            if self.ask("l1 + l2 - 1 = 0", [1, 1], less=1):
                return "lagged-integrator"
            l1 = self.fits[-1].values[0]
            return "oscillatory" if self.ask("l1^2 + 4*l2 < 0", [2 * l1, 4], less=l1**2) else "second-order"
        self.refit(without="l2")
        if not (lags := self.ask("l1 > 0", [1])):
            self.refit(without="l1")
        elif self.ask("l1 - 1 = 0", [1], less=1):
            return "integrator"
        if self.ask("r0 - r1 = 0", [0, 0, 1, -1]):
            return "lagged-differentiator" if lags else "differentiator"
        return "first-order" if lags else "static"


def _order(model: str) -> int:
    return lag_count(model) + (power_of_s(model) < 0)


def solve(equations: Equations, model: str | None = None, u_h: float = 0) -> Solution:
    """The standard's estimate of a given model, or of the one that its tree chooses."""
    tree = _Tree(equations)
    if model is None:
        model = tree.choose()
    else:
        for name in ("l2", "l1")[: 2 - _order(model)]:
            tree.refit(without=name)
    if _order(model) < 2 and power_of_s(model) <= 0 and tree.ask("r1 = 0", [0, 0, 0, 1]):
        tree.refit(without="r1")
    last = tree.fits[-1]
    spread = np.pad(last.spread[:4], ((0, 1), (0, 1)))
    spread[4, -1] = u_h
    estimate = Estimate(np.append(last.values[:4], equations.h), spread, last.dof, partial(device_of, model))
    return Solution(equations, tree.fits, tree.decisions, estimate)
