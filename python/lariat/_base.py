"""What all estimators share: checking rows, keeping a fit, predicting from it, and saving it."""
import json
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse, special
from sklearn.base import BaseEstimator, ClassifierMixin, RegressorMixin
from sklearn.utils import check_array
from sklearn.utils.class_weight import compute_class_weight
from sklearn.utils.metaestimators import available_if
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, validate_data

from ._data import Floats, Matrix, Rows, per_row, weights_of
from ._folder import Folder, Place
from ._model import Model, is_numeric
from ._report import Report
from ._solver import Solver
from ._table import Table

if TYPE_CHECKING:
    from typing_extensions import Self

#: The file beside ``model.json`` with what only Python knows of a model.
NOTE_FILE = "python.json"
NOTE_VERSION = 1

_FORMATS = ["csr", "csc"]

#: A dense ``coef_`` of more numbers would take over a gigabyte, so it stays sparse.
_MOST_DENSE = 2**27


class Estimator(BaseEstimator):
    """A linear model that Java fits and NumPy applies."""

    coef_: Any
    intercept_: Any
    dual_gap_: Any
    objective_: Any
    converged_: Any
    n_iter_: Any
    n_features_in_: int
    feature_names_in_: NDArray[Any]
    _folder: Folder | None

    # Only a model that was loaded from another front end's files has a table, or takes sparse rows of any width.
    _table: Table | None = None
    _any_width = False
    _first = 1

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "coef_")

    @property
    def sparse_coef_(self) -> Any:
        """The coefficients as a sparse matrix with a row per output."""
        return sparse.csr_array(self.coef_ if sparse.issparse(self.coef_) else np.atleast_2d(self.coef_))

    def save(self, folder: Place) -> None:
        """Writes the command line's folder, in which column j is the feature j + 1.

        It replaces a folder that Lariat wrote, and no other.
        """
        saved = self._saved()
        note: dict[str, Any] = {"formatVersion": NOTE_VERSION, "features": self.n_features_in_,
                                "firstFeature": self._first, "anyWidth": self._any_width}
        if hasattr(self, "classes_"):
            note["classType"] = self.classes_.dtype.name if self.classes_.dtype.kind in "biuf" else "str"
        saved.save(folder, {NOTE_FILE: json.dumps(note, indent=2).encode() + b"\n"})

    @classmethod
    def load(cls, folder: Place, *, first_feature: int | None = None) -> "Self":
        """As ``lariat.load``, but refuses a model that this class does not fit."""
        from ._loading import load_as
        return load_as(cls, folder, first_feature)

    def report(self) -> Report:
        """The page of ``lariat report``. A notebook shows it."""
        return self._saved().report()

    @classmethod
    def _parameters(cls, model: Model) -> dict[str, Any] | None:
        """The parameters with which this class fits such a model, or None if it does not."""
        raise NotImplementedError

    def _saved(self) -> Folder:
        check_is_fitted(self)
        if self._folder is None:
            raise ValueError("a saved model has one target, and this one has several: fit each by itself")
        return self._folder

    def _rows(self, X: Matrix, y: ArrayLike, sample_weight: ArrayLike | None, **checks: Any) -> Rows:
        """Checks training rows, and notes their width and names. A fit that fails leaves no earlier model behind."""
        for name in [name for name in vars(self) if name.endswith("_") or name in ("_table", "_any_width", "_first")]:
            delattr(self, name)
        X, y = validate_data(self, X, y, accept_sparse=_FORMATS, dtype=np.float64, **checks)
        return Rows(X, np.asarray(y), weights_of(sample_weight, X.shape[0]), names=self._names())

    def _names(self) -> Any:
        return getattr(self, "feature_names_in_", None)

    def _earlier(self, warm_start: bool) -> Folder | None:
        """The model to start from. Ask before ``_rows`` forgets it."""
        return self._folder if warm_start and self.__sklearn_is_fitted__() else None

    def _copy(self, fit: Any) -> Model:
        return Model.of(fit, self.n_features_in_, getattr(self, "classes_", None))

    def _solve(self, solver: Solver, rows: Rows, start: Folder | None) -> tuple[Model, Folder]:
        def work() -> tuple[Model, Folder]:
            java, data = solver.java(), rows.to_java()
            fit = solver.heed(java.fit(data) if start is None else java.fit(data, start.fit()))
            return self._copy(fit), Folder(fit)

        return solver.run(work)

    def _keep(self, model: Model, folder: Folder | None) -> None:
        self._folder = folder
        self._link = model.link
        self._uses_offsets = bool(model.fields.get("usesOffsets"))
        self.objective_ = model.number("objective")
        self.dual_gap_ = model.number("gap")
        self.converged_ = model.fields["converged"]
        self.n_iter_ = model.fields["rounds"]
        self.intercept_ = model.intercept
        self.coef_ = model.coef if model.coef.shape[0] * model.coef.shape[1] > _MOST_DENSE else model.coef.toarray()

    def _features(self, X: Matrix) -> Matrix:
        check_is_fitted(self)
        if self._table is not None and hasattr(X, "columns") and all(isinstance(name, str) for name in X.columns):
            return self._table.features(X, self.n_features_in_)
        if self._any_width and sparse.issparse(X):
            return check_array(X, accept_sparse="csr", input_name="X")
        return validate_data(self, X, accept_sparse=_FORMATS, reset=False)

    def _scores(self, X: Matrix, offset: ArrayLike | None = None) -> Floats:
        """X coef + intercept + offset, with a column per output if ``coef_`` has two dimensions."""
        X = self._features(X)
        if offset is None and self._uses_offsets:
            raise ValueError("the model was fitted with offsets: pass the rows' offset, or offset=0 for none")
        if sparse.issparse(self.coef_) or X.shape[1] != self.coef_.shape[-1]:
            scores = _sparse_product(sparse.csr_array(X), self.sparse_coef_)
            scores = scores[:, 0] if np.ndim(self.intercept_) == 0 else scores
        else:
            scores = X @ self.coef_.T
        offsets = per_row("offset", offset, X.shape[0])
        if offsets is not None:
            scores = (scores.T + offsets).T
        return np.asarray(scores + self.intercept_)


class BaseRegressor(RegressorMixin, Estimator):
    def predict(self, X: Matrix, *, offset: ArrayLike | None = None) -> Floats:
        """The expected target. It needs no Java."""
        scores = self._scores(X, offset)
        return {"log": np.exp, "logit": special.expit}.get(self._link, np.asarray)(scores)  # type: ignore

    def _rows(self, X: Matrix, y: ArrayLike, sample_weight: ArrayLike | None, **checks: Any) -> Rows:
        rows = super()._rows(X, y, sample_weight, y_numeric=True, **checks)
        return replace(rows, labels=rows.labels.astype(np.float64))

    def _keep(self, model: Model, folder: Folder | None) -> None:
        if model.fields.get("classes"):
            raise ValueError(f"the {model.fields['loss']} loss takes these labels for classes: use Classifier")
        super()._keep(model, folder)
        self.intercept_ = float(model.intercept[0])
        self.coef_ = self.coef_ if sparse.issparse(self.coef_) else self.coef_[0]


class BaseClassifier(ClassifierMixin, Estimator):
    classes_: NDArray[Any]
    class_weight: Any

    def decision_function(self, X: Matrix, *, offset: ArrayLike | None = None) -> Floats:
        """Each class's score, or of two classes how far that of the second is ahead."""
        scores = self._scores(X, offset)
        if len(self.classes_) > 2:
            return scores
        return scores[:, 0] if scores.shape[1] == 1 else scores[:, 1] - scores[:, 0]

    def predict(self, X: Matrix, *, offset: ArrayLike | None = None) -> NDArray[Any]:
        """The class with the highest score. It needs no Java."""
        scores = self.decision_function(X, offset=offset)
        return self.classes_[(scores > 0).astype(np.intp) if scores.ndim == 1 else scores.argmax(axis=1)]

    def _has_probabilities(self) -> bool:
        return True

    @available_if(lambda self: self._has_probabilities())
    def predict_log_proba(self, X: Matrix, *, offset: ArrayLike | None = None) -> Floats:
        scores = self.decision_function(X, offset=offset)
        if scores.ndim == 1:
            return np.asarray(special.log_expit(np.column_stack([-scores, scores])))
        return np.asarray(special.log_softmax(scores if self._link == "softmax" else special.log_expit(scores), axis=1))

    @available_if(lambda self: self._has_probabilities())
    def predict_proba(self, X: Matrix, *, offset: ArrayLike | None = None) -> Floats:
        """The probability of each of ``classes_``. Those of one-vs-rest models are scaled to sum to 1."""
        return np.asarray(np.exp(self.predict_log_proba(X, offset=offset)))

    def _rows(self, X: Matrix, y: ArrayLike, sample_weight: ArrayLike | None, **checks: Any) -> Rows:
        rows = super()._rows(X, y, sample_weight, **checks)
        check_classification_targets(rows.labels)
        self.classes_, places = np.unique(rows.labels, return_inverse=True)
        if len(self.classes_) < 2:
            raise ValueError(f"a classifier needs at least 2 classes, but y has only one class: {self.classes_[0]}")
        if self.class_weight is not None:
            shares = compute_class_weight(self.class_weight, classes=self.classes_, y=rows.labels,
                                          sample_weight=rows.weights)[places]
            rows = replace(rows, weights=shares if rows.weights is None else shares * rows.weights)
        if is_numeric(self.classes_):
            return replace(rows, labels=rows.labels.astype(np.float64))
        return replace(rows, labels=places.astype(np.float64), classes=[str(one) for one in self.classes_])


def _sparse_product(X: Any, coef: Any) -> Floats:
    """X coefᵀ, in memory that does not grow with the width. The two may differ in width."""
    used, places = np.unique(coef.indices, return_inverse=True)
    found = np.searchsorted(used, X.indices)
    found[np.append(used, -1)[found] != X.indices] = len(used)
    left = sparse.csr_array((X.data, found, X.indptr), shape=(X.shape[0], len(used) + 1))
    right = sparse.csr_array((coef.data, places, coef.indptr), shape=(coef.shape[0], len(used) + 1))
    return np.asarray((left @ right.T).toarray())
