"""What the residuals say of a fit."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from metro.core.arrays import Array
from metro.dynamics.records import noise_sd
from metro.dynamics.simulated import Experiment

BLOCKS = 20


@dataclass(frozen=True)
class Findings:
    correlation: float
    """Of neighbours."""
    critical: float
    inflation: float
    """Of the variance of a mean: 1 unless a correlation is significant."""
    noise: float
    misfit: float
    """The root mean square over the worst twentieth of the record."""
    span: float

    @property
    def is_correlated(self) -> bool:
        return self.inflation > 1

    def is_adequate(self, tolerance: float) -> bool:
        return not self.is_correlated or self.misfit <= max(2.5 * self.noise, tolerance * self.span)

    def bears_out(self, tolerance: float) -> bool:
        """Whether a verdict may rest on the model. Residuals too few to be tested must be small in themselves."""
        return self.misfit <= tolerance * self.span if np.isnan(self.noise) else self.is_adequate(tolerance)


def _of_repeats(runs: Array, span: float) -> Findings:
    """Repeats of one experiment, in rows. Their scatter is the noise, and what they have in common is the misfit."""
    means, noise = runs.mean(axis=0), float(np.sqrt(runs.var(axis=0, ddof=1).mean()))
    ratio = len(runs) * float(np.mean(means**2)) / max(noise, 1e-9 * span) ** 2
    is_shared = special.fdtrc(means.size, runs.size - means.size, ratio) < 0.001
    inflation = min(ratio, len(runs)) if is_shared else 1
    return Findings(np.nan, np.nan, inflation, noise, float(np.abs(means).max()), span)


def examine(residuals: Array, experiment: Experiment) -> Findings:
    count, span = residuals.size, float(np.ptp(experiment.y))
    if (largest := float(np.abs(residuals).max())) <= 1e-6 * span:
        return Findings(np.nan, np.nan, 1, np.nan, 0, span)
    t = experiment.records[0].t
    if (repeats := int(np.sum(t == t[0]))) > 1:
        return _of_repeats(residuals.reshape(repeats, -1), span)
    if count < 12:
        return Findings(np.nan, np.nan, 1, np.nan, largest, span)
    size = 2 ** (count + count // 4).bit_length()
    sums = np.fft.irfft(np.abs(np.fft.rfft(residuals / span, size)) ** 2, size)
    values, critical, inflation = sums[1 : count // 4 + 1] / sums[0], 3 / count**0.5, 1.0
    if values[0] > critical:
        inflation = float(1 + 2 * values[np.logical_and.accumulate(values > 0)].sum())
    blocks = np.array_split(residuals, max(min(BLOCKS, count // 8), 1))
    # A slow wander may hide in every single lag, and still show in the means of blocks.
    ratio = float(np.mean([own.size * own.mean() ** 2 for own in blocks]) / np.mean(residuals**2))
    if special.chdtrc(len(blocks), ratio * len(blocks)) < 0.001:
        inflation = max(inflation, ratio)
    before = [own.y[own.t <= own.first_step] for own in experiment.records]
    noise = max([noise_sd(residuals), *(float(own.std(ddof=1)) for own in before if own.size >= 10)])
    misfit = max(float(np.sqrt(np.mean(own**2))) for own in blocks)
    return Findings(float(values[0]), critical, min(inflation, max(count / 8, 1.5)), noise, misfit, span)
