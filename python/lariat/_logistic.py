"""scikit-learn's LogisticRegression."""
import numbers
import warnings
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._base import BaseClassifier
from ._data import Matrix
from ._folder import Folder
from ._model import Model
from ._solver import Solver, seed_of

if TYPE_CHECKING:
    from typing_extensions import Self


@dataclass(repr=False, eq=False)
class LogisticRegression(BaseClassifier):
    """Minimises C times the summed log loss, plus l1_ratio ‖w‖₁ + (1 − l1_ratio) ‖w‖² / 2, as scikit-learn's does.

    More than two classes get the multinomial loss. ``penalty`` is the older spelling of ``l1_ratio``. ``objective_``
    and ``dual_gap_`` are for this objective divided by C times the summed weights. ``max_iter`` limits Lariat's rounds,
    and ``n_jobs`` its threads. ``solver``, ``dual``, ``intercept_scaling`` and ``verbose`` have no effect.
    """

    penalty: str | None = "deprecated"
    _: KW_ONLY
    C: float = 1.0
    l1_ratio: float | None = 0.0
    tol: float = 1e-6
    fit_intercept: bool = True
    class_weight: Any = None
    random_state: Any = None
    max_iter: int | None = None
    warm_start: bool = False
    n_jobs: int | None = None
    solver: str = "lbfgs"
    dual: bool = False
    intercept_scaling: float = 1
    verbose: int = 0

    def fit(self, X: Matrix, y: ArrayLike, sample_weight: ArrayLike | None = None) -> "Self":
        given = 0 if self.l1_ratio is None else self.l1_ratio
        ratios = {"deprecated": given, "elasticnet": str(self.l1_ratio), "l1": 1, "l2": 0, None: 0}
        if self.penalty not in ratios:
            raise ValueError(f"penalty must be 'l1', 'l2', 'elasticnet' or None, not {self.penalty!r}")
        if not isinstance(self.C, numbers.Real) or not self.C > 0:
            raise ValueError(f"C must be above 0, not {self.C!r}")
        if self.solver == "liblinear" and self.fit_intercept:
            warnings.warn("solver='liblinear' penalises the intercept in scikit-learn, but Lariat never does. "
                          "Leave solver out.", UserWarning, stacklevel=2)
        start = self._earlier(self.warm_start)
        rows = self._rows(X, y, sample_weight)
        total = len(rows.labels) if rows.weights is None else rows.weights.sum()
        solver = Solver({"loss": "logistic" if len(self.classes_) == 2 else "multinomial",
                         "lambda": 0 if self.penalty is None else 1 / (self.C * total), "l1Ratio": ratios[self.penalty],
                         "fitIntercept": self.fit_intercept, "tolerance": self.tol, "maxRounds": self.max_iter,
                         "seed": seed_of(self.random_state)}, self.n_jobs)
        self._keep(*self._solve(solver, rows, start))
        return self

    def _keep(self, model: Model, folder: Folder | None) -> None:
        super()._keep(model, folder)
        self.n_iter_ = np.array([self.n_iter_])

    @classmethod
    def _parameters(cls, model: Model) -> dict[str, Any] | None:
        if model.link not in ("logit", "softmax") or not model.fields.get("classes"):
            return None
        # The files do not hold the sum of the weights, so this C is that of unweighted rows.
        weight, settings = model.number("lambda") * model.number("rows"), model.fields["settings"]
        return {"C": 1 / weight if weight > 0 else np.inf, "l1_ratio": settings["l1Ratio"],
                "fit_intercept": settings["fitIntercept"]}
