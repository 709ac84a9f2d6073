"""Whatever a caller passes, as an array of real numbers."""

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]


def numbers(name: str, value: object) -> Numbers:
    """An array of real numbers. Unlike NumPy, this takes no None, text or complex number."""
    try:
        if isinstance(value, np.ma.MaskedArray):  # what lies under a mask is not a value
            value = np.where(value.mask, np.nan, value.data)
        array = np.asarray(value)
        if array.dtype.kind in "fiub":
            return array.astype(np.float64, copy=False)
        if array.dtype.kind == "O":  # fractions, decimals and huge integers
            return np.array([float(item) for item in array.flat]).reshape(array.shape)
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError(f"{name} must be real numbers, not {value!r:.80}.")
