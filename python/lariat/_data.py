"""Hands checked arrays to Java in bulk. Column j becomes the feature j + 1, as in a table or a LIBSVM file."""
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from sklearn.utils import check_array

from ._jvm import collect, doubles, ints, java, strings

Floats: TypeAlias = NDArray[np.float64]

#: A NumPy array, a SciPy sparse matrix or a data frame.
Matrix: TypeAlias = Any

#: The longest array that Java has.
_LONGEST = 2**31 - 16

#: From so many entries on, the copies of a matrix cost more than a collection before them.
_LARGE = 2**22


@dataclass(frozen=True)
class Rows:
    """Rows as Java takes them. With ``classes``, the labels are positions among these."""

    X: Matrix
    labels: Floats
    weights: Floats | None = None
    offsets: Floats | None = None
    events: Floats | None = None
    strata: Floats | None = None
    classes: Sequence[str] | None = None
    names: Sequence[str] | None = None

    def to_java(self, first: int = 1) -> Any:
        """A dev.lariat.Data, in which column 0 is the feature ``first``."""
        data = _matrix(self.X, doubles(self.labels), first)
        if self.classes is not None:
            data = data.classes(strings(self.classes))
        if self.names is not None:
            data = data.columns(strings(self.names))
        for name in ("weights", "offsets", "events", "strata"):
            if getattr(self, name) is not None:
                data = getattr(data, name)(doubles(getattr(self, name)))
        return data


def per_row(name: str, values: Any, rows: int) -> Floats | None:
    """One finite number for each row, from an array or a single number."""
    if values is None:
        return None
    if np.isscalar(values):
        values = np.full(rows, values)
    checked: Floats = check_array(values, ensure_2d=False, dtype=np.float64, input_name=name)
    if checked.shape != (rows,):
        raise ValueError(f"{name} has the shape {checked.shape}, but X has {rows} rows")
    return checked


def weights_of(sample_weight: Any, rows: int) -> Floats | None:
    weights = per_row("sample_weight", sample_weight, rows)
    if weights is not None and (weights.min() < 0 or weights.max() == 0):
        raise ValueError("sample_weight must not be negative, and must contain at least one non-zero number")
    return weights


def keys_of(name: str, values: Any, rows: int) -> Floats | None:
    """Numbers that are equal where the values, of any type, are."""
    if values is None:
        return None
    checked = check_array(values, ensure_2d=False, dtype=None, input_name=name)
    return per_row(name, np.unique(checked, return_inverse=True)[1].reshape(checked.shape), rows)


def _matrix(X: Matrix, labels: Any, first: int) -> Any:
    if max(X.size, X.shape[1]) > _LONGEST:
        raise ValueError("X has more than 2^31 entries or columns. Use the lariat command, or lariat.spark.")
    if X.size >= _LARGE:
        collect()
    if not sparse.issparse(X):
        by_columns = bool(X.flags.f_contiguous)
        return java("Data").dense(doubles(X.ravel("F" if by_columns else "C")), by_columns, labels, first)
    if X.format == "csc" and X.has_canonical_format:
        starts = np.concatenate([np.zeros(first, X.indptr.dtype), X.indptr])
        return java("Data").csc(ints(starts), ints(X.indices), doubles(X.data), labels)
    if X.format != "csr" or not X.has_canonical_format:
        X = X.tocsr(copy=True)
        X.sum_duplicates()
    return java("Data").csr(ints(X.indptr), ints(X.indices, first), doubles(X.data), labels)
