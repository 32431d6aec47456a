"""A fitted model, copied out of Java."""
import json
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ._data import Floats
from ._jvm import array


@dataclass(frozen=True)
class Model:
    """``coef`` is sparse, with a row per output. ``fields`` are those of ``model.json``."""

    coef: Any
    intercept: Floats
    link: str
    fields: dict[str, Any]

    @staticmethod
    def of(fit: Any, width: int, classes: NDArray[Any] | None = None, first: int = 1) -> "Model":
        """Copies a Java Fit, whose feature ``first`` is column 0. The outputs get the order of ``classes``."""
        fields = json.loads(str(fit.json()))
        outputs = list(range(fit.outputs()))
        sign = 1
        if classes is not None:
            order = positions(fields["classes"], classes)
            if len(outputs) > 1:
                outputs = [int(k) for k in np.argsort(order)]
            elif order[0] > order[1]:
                sign = -1
        columns = [array(fit.features(k), np.int64) - first for k in outputs]
        values = np.concatenate([array(fit.coefficients(k)) for k in outputs])
        starts = np.cumsum([0, *map(len, columns)])
        coef = sparse.csr_array((sign * values, np.concatenate(columns), starts), shape=(len(outputs), width))
        return Model(coef, sign * np.array([float(fit.intercept(k)) for k in outputs]), str(fit.link()), fields)

    def number(self, name: str) -> float:
        """A field, with NaN for null."""
        value = self.fields.get(name)
        return np.nan if value is None else float(value)


def is_numeric(classes: NDArray[Any]) -> bool:
    """Whether the classes go to Java as numbers. All others go as words."""
    return classes.dtype.kind in "iuf" and bool(np.all(np.abs(classes.astype(np.float64)) < 2**53))


def positions(spellings: list[str], classes: NDArray[Any]) -> list[int]:
    """Where each of Java's classes stands among scikit-learn's."""
    key = float if is_numeric(classes) else str
    position = {key(one): k for k, one in enumerate(classes)}
    return [position[key(spelling)] for spelling in spellings]
