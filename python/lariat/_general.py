"""Estimators for every loss and penalty, with Lariat's own paths and cross-validation."""
import numbers
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import clone
from sklearn.model_selection import check_cv

from ._base import BaseClassifier, BaseRegressor, Estimator
from ._data import Floats, Matrix, Rows, keys_of, per_row
from ._folder import Folder
from ._jvm import call, doubles, java
from ._model import Model
from ._path import Path
from ._solver import Solver, seed_of

if TYPE_CHECKING:
    from typing_extensions import Self

#: The parameters that are a setting as they stand, with its key in ``model.json``.
_KEYS = {"loss": "loss", "l1_ratio": "l1Ratio", "penalty": "penalty", "concavity": "concavity", "relax": "relax",
         "fit_intercept": "fitIntercept", "standardize": "standardize", "group_ratio": "groupRatio",
         "group_classes": "groupClasses", "huber_delta": "huberDelta", "quantile": "quantile",
         "tweedie_power": "tweediePower", "smoothing": "smoothing", "eps": "lambdaMinRatio",
         "max_nonzeros": "maxNonzeros", "choose": "choose", "choose_by": "chooseBy", "tol": "tolerance",
         "max_iter": "maxRounds", "max_seconds": "maxSeconds"}


@dataclass(kw_only=True, repr=False, eq=False)
class General(Estimator):
    """The parameters of Regressor, Classifier and Cox. docs/python.md describes them; None leaves Lariat's default."""

    alpha: float | None = None
    alpha_ratio: float = 0.01
    l1_ratio: float = 1.0
    penalty: str | None = None
    concavity: float | None = None
    relax: bool = False
    standardize: bool = False
    penalty_factors: Any = None
    feature_groups: Any = None
    group_ratio: float | None = None
    lower: Any = None
    upper: Any = None
    cv: Any = None
    alphas: Any = None
    eps: float | str | None = None
    max_nonzeros: int | None = None
    choose: str | None = None
    choose_by: str | None = None
    tol: float = 1e-6
    max_iter: int | None = None
    max_seconds: float | None = None
    warm_start: bool = False
    random_state: Any = None
    n_jobs: int | None = None
    settings: Mapping[str, Any] | None = None

    def fit(self, X: Matrix, y: ArrayLike, sample_weight: ArrayLike | None = None, *,
            offset: ArrayLike | None = None, groups: ArrayLike | None = None) -> "Self":
        """Fits at one alpha, or with ``cv`` chooses it. Rows with equal ``groups`` share a fold."""
        start = self._earlier(self.warm_start)
        return self._fit(self._with_offsets(self._rows(X, y, sample_weight), offset), start, groups)

    def path(self, X: Matrix, y: ArrayLike, sample_weight: ArrayLike | None = None, *,
             offset: ArrayLike | None = None) -> Path:
        """Fits at falling alpha. The estimator itself stays as it is."""
        twin: General = clone(self)
        return twin._path(twin._with_offsets(twin._rows(X, y, sample_weight), offset))

    @staticmethod
    def _with_offsets(rows: Rows, offset: ArrayLike | None) -> Rows:
        return replace(rows, offsets=per_row("offset", offset, len(rows.labels)))

    def _fit(self, rows: Rows, start: Folder | None, groups: ArrayLike | None) -> "Self":
        if self.cv is None:
            if groups is not None:
                raise ValueError("groups keeps rows in one fold, and needs cv. For the group lasso see feature_groups.")
            size = {"lambdaRatio": self.alpha_ratio} if self.alpha is None else {"lambda": self.alpha}
            self._keep(*self._solve(self._solver(size), rows, start))
        else:
            self._cross_validate(rows, groups)
        return self

    def _keep(self, model: Model, folder: Folder | None) -> None:
        super()._keep(model, folder)
        self.alpha_ = model.number("lambda")
        self.stationarity_ = model.number("stationarity")

    def _path(self, rows: Rows) -> Path:
        solver = self._solver({})
        return solver.run(lambda: self._copy_path(solver.heed(solver.java().path(rows.to_java()))))

    def _copy_path(self, path: Any) -> Path:
        return Path._of(path, self.n_features_in_, getattr(self, "classes_", None), self._names())

    def _cross_validate(self, rows: Rows, groups: ArrayLike | None) -> None:
        count = len(rows.labels)
        keys, folds, splits = keys_of("groups", groups, count), self.cv, []
        if not isinstance(self.cv, numbers.Integral):
            splits = list(check_cv(self.cv).split(rows.X, rows.labels, groups))
            keys, folds = (None, None) if len(splits) == 1 else (_fold_of_row(splits, count), len(splits))
        solver = self._solver({"folds": folds})

        def work() -> tuple[Model, Folder]:
            data, library = rows.to_java(), solver.java()
            if folds is None:
                weights = 1 if rows.weights is None else rows.weights
                parts = [data.weights(doubles(weights * np.bincount(part, minlength=count))) for part in splits[0]]
                path = library.validate(*parts)
            else:
                path = library.crossValidate(data if keys is None else data.foldBy(doubles(keys)))
            self.path_ = self._copy_path(solver.heed(path))
            self.path_._add_held_out(path)
            return self._copy(path.chosen()), self.path_._folder

        self._keep(*solver.run(work))

    def _solver(self, more: Mapping[str, Any]) -> Solver:
        settings = {key: getattr(self, name, None) for name, key in _KEYS.items()}
        settings["lambdas" if np.ndim(self.alphas) == 0 else "lambdaList"] = self.alphas
        settings["seed"] = seed_of(self.random_state)
        solver = Solver({**settings, **self._own_settings(), **more, **(self.settings or {})}, self.n_jobs)
        if self.penalty_factors is not None:
            solver.factors = self._per_feature("penalty_factors", 1.0).astype(np.float64)
        if all(bound is None or isinstance(bound, numbers.Real) for bound in (self.lower, self.upper)):
            for key, bound, none in (("lower", self.lower, -np.inf), ("upper", self.upper, np.inf)):
                solver.settings.setdefault(key, None if bound == none else bound)
        else:
            solver.bounds = (self._per_feature("lower", -np.inf).astype(np.float64),
                             self._per_feature("upper", np.inf).astype(np.float64))
        if self.feature_groups is not None:
            members: dict[Any, list[int]] = {}
            for column, group in enumerate(self._per_feature("feature_groups", None)):
                if group is not None:
                    members.setdefault(group, []).append(column)
            solver.groups = [np.array(columns) for columns in members.values()]
        return solver

    def _per_feature(self, name: str, default: Any) -> Any:
        """A parameter as one value per column: from a list, from one value, or from a mapping by name or position."""
        given, width = getattr(self, name), self.n_features_in_
        if not hasattr(given, "items"):
            values = np.asarray(default if given is None else given)
            if values.shape not in ((), (width,)):
                raise ValueError(f"{name} has the shape {values.shape}, but X has {width} columns")
            return np.broadcast_to(values, width)
        values = np.full(width, default, dtype=object)
        names = {text: column for column, text in enumerate(getattr(self, "feature_names_in_", ()))}
        for key, value in given.items():
            column = names.get(key, key)
            if not isinstance(column, (int, np.integer)) or not 0 <= column < width:
                raise ValueError(f"{name} names {key!r}, which is no column of X")
            values[column] = value
        return values

    def _own_settings(self) -> dict[str, Any]:
        """Checks that the loss suits the class, and gives the settings that follow from the class."""
        raise NotImplementedError

    @classmethod
    def _parameters(cls, model: Model) -> dict[str, Any] | None:
        settings, known = {**model.fields["settings"], "loss": model.fields["loss"]}, cls().get_params()
        kind = Classifier if model.fields.get("classes") else Regressor if settings["loss"] != "cox" else None
        if not (issubclass(cls, kind) if kind else "loss" not in known):
            return None
        found = {name: settings[key] for name, key in _KEYS.items() if key in settings and name in known}
        return {**found, "alpha": model.number("lambda"), "group_ratio": settings.get("groupRatio") or None}


@dataclass(repr=False, eq=False)
class Regressor(General, BaseRegressor):
    """Minimises the mean loss plus alpha times the penalty, for a target that is a number.

    ``loss`` is "squared", "huber", "quantile", "poisson", "gamma", "tweedie", or "logistic" for shares. Without
    ``alpha`` the fit is at ``alpha_ratio`` times the smallest alpha that gives the empty model. With ``cv``, held-out
    rows choose it, and ``path_`` holds the Path. ``settings`` takes any other setting by its key in ``model.json``.
    """

    loss: str = "squared"
    _: KW_ONLY
    fit_intercept: bool = True
    huber_delta: float | None = None
    quantile: float | None = None
    tweedie_power: float | None = None

    def _own_settings(self) -> dict[str, Any]:
        classifies, survival = _kind_of(self.loss)
        if survival or (classifies and self.loss != "logistic"):
            raise ValueError(f"the {self.loss} loss is for {'Cox' if survival else 'Classifier'}, not for Regressor")
        return {}

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.target_tags.positive_only = self.loss in ("poisson", "gamma", "tweedie")
        return tags


@dataclass(repr=False, eq=False)
class Classifier(General, BaseClassifier):
    """As Regressor, for classes.

    ``loss`` is "logistic", "multinomial", "squared-hinge", "hinge" or "smoothed-hinge". With more than two classes,
    all but the multinomial fit each class against the rest.
    """

    loss: str = "logistic"
    _: KW_ONLY
    fit_intercept: bool = True
    class_weight: Any = None
    group_classes: bool = False
    smoothing: float | None = None

    def _own_settings(self) -> dict[str, Any]:
        if not _kind_of(self.loss)[0]:
            raise ValueError(f"the {self.loss} loss is not for classes: use Regressor or Cox")
        return {"multiclass": "ovr" if len(self.classes_) > 2 and self.loss != "multinomial" else None}

    def _has_probabilities(self) -> bool:
        return self.loss in ("logistic", "multinomial")


def _kind_of(loss: str) -> tuple[bool, bool]:
    """Whether the loss is for classes, and whether it is for survival times."""
    def ask() -> tuple[bool, bool]:
        family = java("objective.loss.Losses").named(java("app.job.Options").loss().read(str(loss)), {})
        return bool(family.classifies()), bool(family.survival())

    try:
        return call(ask)
    except ValueError as refusal:
        raise ValueError(str(refusal).removeprefix("--")) from None


def _fold_of_row(splits: list[Any], rows: int) -> Floats:
    """Lariat trains on all rows but one fold's, so only such splits will do."""
    folds = np.full(rows, -1.0)
    for fold, (train, test) in enumerate(splits):
        if (folds[test] >= 0).any() or not np.array_equal(np.sort(np.concatenate([train, test])), np.arange(rows)):
            break
        folds[test] = fold
    if (folds < 0).any() or folds.max() < len(splits) - 1:
        raise ValueError("cv must be a number of folds, a single split, or splits that hold out each row once and "
                         "train on all others. For other splits use GridSearchCV.")
    return folds
