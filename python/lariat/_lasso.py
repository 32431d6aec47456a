"""scikit-learn's Lasso, ElasticNet, LassoCV and ElasticNetCV."""
import numbers
from dataclasses import KW_ONLY, dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from sklearn.model_selection import check_cv

from ._base import BaseRegressor
from ._data import Floats, Matrix, Rows
from ._folder import Folder
from ._jvm import array, doubles
from ._model import Model
from ._path import Path
from ._solver import Solver, seed_of

if TYPE_CHECKING:
    from typing_extensions import Self


@dataclass(kw_only=True, repr=False, eq=False)
class _LeastSquares(BaseRegressor):
    fit_intercept: bool = True
    max_iter: int | None = None
    tol: float = 1e-6
    positive: bool = False
    random_state: Any = None
    n_jobs: int | None = None
    # These only tune scikit-learn's solver.
    precompute: Any = False
    copy_X: bool = True
    selection: str = "cyclic"

    def _solver(self, **settings: Any) -> Solver:
        return Solver({"fitIntercept": self.fit_intercept, "maxRounds": self.max_iter, "tolerance": self.tol,
                       "lower": 0 if self.positive else None, "seed": seed_of(self.random_state), **settings},
                      self.n_jobs)

    @classmethod
    def _parameters(cls, model: Model) -> dict[str, Any] | None:
        settings, known = model.fields["settings"], cls().get_params()
        plain = not any(settings.get(key) for key in ("groupRatio", "relax", "concavity"))
        if model.fields["loss"] != "squared" or not plain or ("l1_ratio" not in known and settings["l1Ratio"] != 1):
            return None
        found = {"alpha": model.number("lambda"), "l1_ratio": settings["l1Ratio"],
                 "fit_intercept": settings["fitIntercept"], "positive": settings.get("lower") == "0"}
        return {name: value for name, value in found.items() if name in known}


@dataclass(repr=False, eq=False)
class Lasso(_LeastSquares):
    """Minimises ‖y − Xw − b‖² / (2 rows) + alpha ‖w‖₁, with the parameters of scikit-learn's Lasso.

    The fit stops when ``dual_gap_`` is at most ``tol`` times ``objective_``. ``max_iter`` limits Lariat's rounds, and
    ``n_jobs`` its threads. ``precompute``, ``copy_X`` and ``selection`` are accepted and have no effect.
    """

    alpha: float = 1.0
    _: KW_ONLY
    warm_start: bool = False

    def fit(self, X: Matrix, y: ArrayLike, sample_weight: ArrayLike | None = None,
            check_input: bool = True) -> "Self":
        """Fits y, or each of its columns. The input is checked whatever ``check_input`` says."""
        start = self._earlier(self.warm_start)
        rows = self._rows(X, y, sample_weight, multi_output=True)
        solver = self._solver(**{"lambda": str(self.alpha), "l1Ratio": getattr(self, "l1_ratio", 1)})
        targets = rows.labels.reshape(len(rows.labels), -1).T
        if len(targets) == 1:
            self._keep(*self._solve(solver, replace(rows, labels=targets[0]), start))
            return self
        names = ("coef_", "intercept_", "dual_gap_", "objective_", "converged_", "n_iter_")
        models = [self._solve(solver, replace(rows, labels=target), None)[0] for target in targets]
        results = []
        for model in models:
            self._keep(model, None)
            results.append([getattr(self, name) for name in names])
        for name, values in zip(names, zip(*results)):
            setattr(self, name, np.array(values))
        return self

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.target_tags.multi_output = True
        return tags


@dataclass(kw_only=True, repr=False, eq=False)
class ElasticNet(Lasso):
    """As Lasso, with the penalty alpha (l1_ratio ‖w‖₁ + (1 − l1_ratio) ‖w‖² / 2)."""

    l1_ratio: float = 0.5


@dataclass(kw_only=True, repr=False, eq=False)
class LassoCV(_LeastSquares):
    """A Lasso whose alpha is chosen by cross-validation, on the grid and the folds of scikit-learn's LassoCV.

    ``cv`` may be any splitter. Besides ``alpha_``, ``alphas_`` and ``mse_path_`` there is ``path_``, the Path on all
    rows. ``max_iter`` is the mean number of rounds that a path may take per alpha.
    """

    eps: float = 1e-3
    alphas: Any = 100
    n_alphas: int | None = None
    cv: Any = None
    verbose: bool | int = False

    def fit(self, X: Matrix, y: ArrayLike, sample_weight: ArrayLike | None = None,
            groups: ArrayLike | None = None) -> "Self":
        """``groups`` goes to the splitter."""
        rows = self._rows(X, y, sample_weight)
        splits = list(check_cv(self.cv).split(rows.X, rows.labels, groups))
        ratios = np.atleast_1d(getattr(self, "l1_ratio", 1.0))
        if len(splits) == 0 or len(ratios) == 0:
            raise ValueError("cv must give at least one split, and l1_ratio at least one value")
        solver = self._solver()
        self._keep(*solver.run(lambda: self._search(solver, rows, splits, ratios)))
        return self

    def _search(self, solver: Solver, rows: Rows, splits: list[Any], ratios: Floats) -> tuple[Model, Folder]:
        data = rows.to_java()
        grids = np.array([self._grid(solver, data, ratio) for ratio in ratios])
        limit = None if self.max_iter is None else self.max_iter * grids.shape[1]
        paths = [solver.java({"l1Ratio": ratio, "lambdaList": grid, "maxRounds": limit})
                 for ratio, grid in zip(ratios, grids)]

        def part(indices: Any) -> Any:
            counts = np.bincount(np.arange(len(rows.labels))[indices], minlength=len(rows.labels))
            return data.weights(doubles(counts if rows.weights is None else counts * rows.weights))

        errors = np.full((*grids.shape, len(splits)), np.nan)
        for fold, (train, test) in enumerate(splits):
            for k, path in enumerate(paths):
                result = solver.heed(path.validate(part(train), part(test)), notes=False)
                # Lariat's loss is half the squared error. A limit may have ended the path early.
                found = dict(zip(array(result.lambdas()), 2 * array(result.heldOut()["loss"])))
                errors[k, :, fold] = [found.get(alpha, np.nan) for alpha in grids[k]]
        means = errors.mean(axis=2)
        k, point = divmod(int(np.nanargmin(means)), means.shape[1])
        self.alpha_ = float(grids[k, point])
        self.alphas_ = grids[0] if len(ratios) == 1 or np.ndim(self.alphas) == 1 else grids
        self.mse_path_ = np.squeeze(errors)
        if hasattr(self, "l1_ratio"):
            self.l1_ratio_ = float(ratios[k])

        whole = solver.heed(paths[k].path(data))
        self.path_ = Path._of(whole, self.n_features_in_, None, self._names())
        reached = np.searchsorted(-grids[k], -self.path_.alphas)
        spread = errors[k].std(axis=1, ddof=1) / np.sqrt(len(splits)) if len(splits) > 1 else 0 * means[k]
        self.path_.held_out = {"loss": means[k, reached] / 2, "loss_error": spread[reached] / 2}
        self.path_.chosen = self.alpha_
        start = whole.fit(int(np.abs(self.path_.alphas - self.alpha_).argmin()))
        fit = solver.heed(solver.java({"l1Ratio": ratios[k], "lambda": self.alpha_}).fit(data, start))
        return self._copy(fit), Folder(fit)

    def _grid(self, solver: Solver, data: Any, ratio: float) -> Floats:
        if np.ndim(self.alphas) == 1:
            return np.sort(np.asarray(self.alphas, dtype=np.float64))[::-1]
        count = self.n_alphas if self.n_alphas is not None else 100 if self.alphas is None else self.alphas
        if not isinstance(count, numbers.Integral) or count < 1:
            raise ValueError(f"alphas must be a count of at least 1, or a list of values, not {count!r}")
        if not isinstance(self.eps, numbers.Real) or not 0 < self.eps <= 1:
            raise ValueError(f"eps must be above 0 and at most 1, not {self.eps!r}")
        largest = max(float(solver.java({"l1Ratio": ratio}).lambdaMax(data)), float(np.finfo(float).tiny) ** 0.25)
        return np.geomspace(largest, largest * self.eps, int(count))


@dataclass(kw_only=True, repr=False, eq=False)
class ElasticNetCV(LassoCV):
    """As LassoCV, for the ElasticNet. If ``l1_ratio`` is a list, ``l1_ratio_`` is chosen from it too."""

    l1_ratio: Any = 0.5
