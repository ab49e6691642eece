"""The exact bound of a sum of independent errors, which the standards approximate by rules of thumb."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from metro.core.quantiles import MANY_DOF, student_factor

_CELLS = 8191


def sum_bound(
    confidence: float, uniform: Sequence[float] = (), normal: float = 0, student: float = 0, dof: float = np.inf
) -> float:
    """The half-width that holds the sum with this probability, to about five digits.

    `uniform` are bounds, `normal` is a standard deviation, and `student` is one with `dof` degrees of freedom.

    >>> round(sum_bound(0.95, uniform=[1, 1]), 4)  # a triangle: 2 − 2·√0.05
    1.5528
    """
    bounded = sum(uniform) + 6 * normal
    if not (reach := 2 * bounded + 1.01 * student * float(student_factor(confidence, dof))):
        return 0.0
    # Student's tails beyond the reach cannot come back into the interval, so they are left out.
    edges = np.linspace(-1, 1, _CELLS + 1)
    laws = [np.clip(edges * reach, -bound, bound) / (2 * bound) for bound in uniform if bound]
    if normal:
        laws.append(special.ndtr(edges * reach / normal))
    if student:
        laws.append(special.stdtr(min(dof, MANY_DOF), edges * reach / student))
    size, half = 2 * (_CELLS + 1), _CELLS // 2
    spectra = [np.fft.rfft(np.roll(np.pad(np.diff(law), (0, size - _CELLS)), -half)) for law in laws]
    masses = np.fft.irfft(np.prod(spectra, axis=0))[: half + 1]
    inside = 2 * np.cumsum(masses) - masses[0]
    return reach * float(np.interp(confidence, inside, edges[half + 1 :]))
