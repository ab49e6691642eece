"""R 50.2.028-2003: straight calibration lines and their uncertainty.

Functions take arrays and return frozen dataclasses. Leading axes of the readings are separate data sets.
"""

from metro.calibration.line import fit_line
from metro.calibration.planning import largest_shared_error, least_mixtures, least_replicates
from metro.calibration.sources import (
    scatter_of_replicates,
    scatter_of_residuals,
    stated_scatter,
    uncertainty_of_absolute_error,
    uncertainty_of_relative_error,
)
from metro.calibration.stability import exact_stability_limit, stability_limit
from metro.calibration.uncertainty import exact_uncertainty, standard_uncertainty
from metro.calibration.unknowns import detection_limits, read_back

__all__ = [
    "detection_limits",
    "exact_stability_limit",
    "exact_uncertainty",
    "fit_line",
    "largest_shared_error",
    "least_mixtures",
    "least_replicates",
    "read_back",
    "scatter_of_replicates",
    "scatter_of_residuals",
    "stability_limit",
    "standard_uncertainty",
    "stated_scatter",
    "uncertainty_of_absolute_error",
    "uncertainty_of_relative_error",
]
