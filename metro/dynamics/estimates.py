"""A device with its uncertainty."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from metro.core.arrays import Array, floats
from metro.core.quantiles import student_factor
from metro.dynamics.models import Device
from metro.fitting.descent import triangle_of


@dataclass(frozen=True)
class Estimate:
    parameters: Array
    spread: Array
    """Its columns are independent errors of the parameters, each of one standard deviation."""
    dof: float
    device_of: Callable[[Array], Device]

    @property
    def device(self) -> Device:
        return self.device_of(self.parameters).named

    def u(self, figure: Callable[[Device], ArrayLike]) -> Array:
        """The standard uncertainty of anything computed from the device, to first order."""
        model, step = self.device.model, 1e-3

        def at(parameters: Array) -> Array:
            return floats(figure(replace(self.device_of(parameters), model=model)))

        with np.errstate(all="ignore"):
            slopes = [at(self.parameters + step * own) - at(self.parameters - step * own) for own in self.spread.T]
            return floats(np.sqrt(np.sum(np.square(slopes), axis=0)) / (2 * step))

    @property
    def uncertainties(self) -> dict[str, float]:
        found = self.u(lambda device: list(device.coefficients.values()))
        if self.device.damping == 1:  # where two lags meet, their difference has no first-order uncertainty
            found[3:] = np.nan
        return dict(zip(self.device.coefficients, found.tolist(), strict=True))

    def factor(self, confidence: float) -> float:
        return float(student_factor(confidence, self.dof)) if self.dof > 0 else np.nan


def least_squares(matrix: Array, target: Array) -> tuple[Array, Array]:
    """The solution, and its spread for errors of unit SD. Columns that cannot be told apart get a vast one."""
    count = matrix.shape[1]
    triangle = triangle_of(np.column_stack([matrix, target]))
    triangle = np.pad(triangle, ((0, max(count - len(triangle), 0)), (0, 0)))[:count]
    sizes = np.linalg.norm(triangle[:, :count], axis=0)
    sizes[sizes == 0] = 1
    left, singular, right = np.linalg.svd(triangle[:, :count] / sizes)
    spread = right.T / np.maximum(singular, 1e-15) / sizes[:, np.newaxis]
    return spread @ (left.T @ triangle[:, count] * (singular > 1e-13)), spread
