"""The array type of the subject packages."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


def floats(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=np.float64)


def per_point(values: ArrayLike) -> Array:
    """One value per data set, with an axis added so that it broadcasts over that set's points."""
    return floats(values)[..., np.newaxis]
