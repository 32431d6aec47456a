"""Cox's proportional hazards."""
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from sklearn.base import clone
from sklearn.utils import check_array, check_consistent_length

from ._data import Floats, Matrix, Rows, keys_of, per_row, weights_of
from ._folder import Folder
from ._general import General
from ._jvm import call
from ._model import Model
from ._path import Path

if TYPE_CHECKING:
    from typing_extensions import Self


@dataclass(kw_only=True, repr=False, eq=False)
class Cox(General):
    """As Regressor, for Cox's partial likelihood with Breslow's ties. There is no intercept.

    ``y`` has the two columns time and event (1, or 0 for a censored row), or is a structured array as in
    scikit-survival. It may also be the times alone, with the events in ``event``; without these no row is censored.
    Rows with equal ``strata`` share a baseline hazard.
    """

    def fit(self, X: Matrix, y: ArrayLike, sample_weight: ArrayLike | None = None, *,
            offset: ArrayLike | None = None, groups: ArrayLike | None = None, event: ArrayLike | None = None,
            strata: ArrayLike | None = None) -> "Self":
        start = self._earlier(self.warm_start)
        return self._fit(self._survival_rows(X, y, sample_weight, offset, event, strata), start, groups)

    def path(self, X: Matrix, y: ArrayLike, sample_weight: ArrayLike | None = None, *,
             offset: ArrayLike | None = None, event: ArrayLike | None = None, strata: ArrayLike | None = None) -> Path:
        """Fits at falling alpha. The estimator itself stays as it is."""
        twin: Cox = clone(self)
        return twin._path(twin._survival_rows(X, y, sample_weight, offset, event, strata))

    def predict(self, X: Matrix, *, offset: ArrayLike | None = None) -> Floats:
        """The relative hazard exp(X coef + offset). It needs no Java."""
        return np.exp(self._scores(X, offset))

    def score(self, X: Matrix, y: ArrayLike, sample_weight: ArrayLike | None = None, *,
              offset: ArrayLike | None = None, event: ArrayLike | None = None,
              strata: ArrayLike | None = None) -> float:
        """Harrell's concordance, over the pairs within a stratum."""
        scores = self._scores(X, offset)
        times, event = _split(y, event)
        check_consistent_length(scores, times)
        times = check_array(times, ensure_2d=False, dtype=np.float64, input_name="y")
        count = len(scores)
        # Rows without features, whose offsets are the scores: Java then measures just these, with any Cox model.
        rows = Rows(sparse.csr_array((count, 1)), times, weights_of(sample_weight, count), scores,
                    per_row("event", 1 if event is None else event, count),
                    keys_of("strata", np.zeros(count) if strata is None else strata, count))
        return call(lambda: float(self._saved().fit().evaluate(rows.to_java()).getOrDefault("concordance", np.nan)))

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.target_tags.required = True
        return tags

    def _survival_rows(self, X: Matrix, y: Any, sample_weight: Any, offset: Any, event: Any, strata: Any) -> Rows:
        times, event = _split(y, event)
        rows = self._with_offsets(self._rows(X, times, sample_weight, y_numeric=True), offset)
        count = len(rows.labels)
        return replace(rows, events=per_row("event", event, count), strata=keys_of("strata", strata, count))

    def _own_settings(self) -> dict[str, Any]:
        return {"loss": "cox"}

    def _keep(self, model: Model, folder: Folder | None) -> None:
        super()._keep(model, folder)
        self.intercept_ = 0.0
        self.coef_ = self.coef_ if sparse.issparse(self.coef_) else self.coef_[0]


def _split(y: Any, event: Any) -> tuple[Any, Any]:
    """The times and the events."""
    table = np.asarray(y)
    fields = table.dtype.names
    if fields is None and (table.ndim != 2 or table.shape[1] != 2):
        return y, event
    if event is not None:
        raise ValueError("y holds the events already: leave event out")
    if fields is None:
        return table[:, 0], table[:, 1]
    flags = [name for name in fields if table.dtype[name] == bool]
    if len(fields) != 2 or len(flags) != 1:
        raise ValueError("a structured y must have two fields: a boolean for the event, and the time")
    return table[fields[1 - fields.index(flags[0])]], table[flags[0]]
