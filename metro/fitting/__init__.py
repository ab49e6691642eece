"""Least squares with errors in both variables, by appendix A of MI 3592-2017.

Leading axes of the data are separate data sets on one design.
"""

from metro.fitting.curves import fit
from metro.fitting.models import Model
from metro.fitting.rigorous import rigorous_fit
from metro.fitting.search import FitError

__all__ = ["FitError", "Model", "fit", "rigorous_fit"]
