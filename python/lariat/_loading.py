"""Reads a folder of the command line, of a Spark stage or of ``save`` into an estimator."""
import json
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._base import NOTE_FILE, NOTE_VERSION, Estimator
from ._cox import Cox
from ._folder import Folder, Place, local
from ._general import Classifier, Regressor
from ._jvm import array, call, java, texts
from ._model import Model
from ._table import Table, named_columns

E = TypeVar("E", bound=Estimator)


def load(folder: Place, *, first_feature: int | None = None) -> Regressor | Classifier | Cox:
    """Reads the model of ``save``, ``lariat fit``, ``lariat cv`` or a Spark stage, ready to predict.

    Column 0 of X is the feature ``first_feature``. By default that is 1, or 0 if the training data had a feature 0,
    which is the rule of scikit-learn's ``load_svmlight_file``. A data frame's columns are found by name.
    """
    model: Regressor | Classifier | Cox = _load((Regressor, Classifier, Cox), folder, first_feature)
    return model


def load_as(kind: type[E], folder: Place, first_feature: int | None) -> E:
    model: E = _load((kind,), folder, first_feature)
    return model


def _load(kinds: tuple[type[Estimator], ...], folder: Place, first: int | None) -> Any:
    place = local(folder)
    return call(lambda: _estimator(kinds, java("Fit").load(place), _note(Path(place, NOTE_FILE)), first))


def _estimator(kinds: tuple[type[Estimator], ...], fit: Any, note: dict[str, Any], first: int | None) -> Estimator:
    fields = json.loads(str(fit.json()))
    named: dict[int, str] = {}
    for output in range(fit.outputs()):
        ids = array(fit.features(output), np.int64).tolist()
        named.update(zip(ids, texts(fit.names(output)) or [""] * len(ids)))
    columns = [column for column in fields.get("table", []) if "feature" in column]
    known = [*named, *(int(end) for end in fields.get("featureIds", "").replace("-", ",").split(",") if end)]
    known += [column["feature"] + max(1, len(column.get("levels", []))) - 1 for column in columns
              if column["kind"] in ("number", "category")]
    if first is None:
        first = note.get("firstFeature", 0 if 0 in known else 1)
    if first not in (0, 1) or min(named, default=1) < first:
        raise ValueError(f"first_feature must be 0 or 1, and 0 for a model with the feature 0, but it is {first}")
    width = max(note.get("features", fields.get("numFeatures", 1)), max(known, default=0) - first + 1)
    classes = _classes(fields["classes"], note.get("classType")) if fields.get("classes") else None
    model = Model.of(fit, width, classes, first)
    model.fields["settings"] = {"l1Ratio": 1, "fitIntercept": True, **fields.get("settings", {})}

    found = [(kind, parameters) for kind in kinds if (parameters := kind._parameters(model)) is not None]
    if not found:
        raise ValueError(f"{kinds[0].__name__} does not fit this model, whose loss is {fields['loss']} and whose "
                         f"l1_ratio is {model.fields['settings']['l1Ratio']}: use lariat.load")
    estimator = found[0][0](**found[0][1])
    estimator.n_features_in_, estimator._first = width, first
    estimator._any_width = note.get("anyWidth", "numFeatures" not in fields)
    if classes is not None:
        estimator.classes_ = classes
    if any(column["kind"].startswith("map") for column in columns) or not columns:
        columns = named_columns(named, named.values()) if named else []
    if columns and all(column["name"] for column in columns):
        estimator._table = Table(columns, model.fields["settings"].get("missing", "error"), first)
        if [(column["kind"], column["feature"]) for column in columns] == [
                ("number", first + k) for k in range(min(width, len(columns) + 1))]:
            estimator.feature_names_in_ = np.array([column["name"] for column in columns], dtype=object)
    estimator._keep(model, Folder(fit))
    return estimator


def _note(file: Path) -> dict[str, Any]:
    if not file.exists():
        return {}
    try:
        note: dict[str, Any] = json.loads(file.read_bytes())
        if note["formatVersion"] > NOTE_VERSION:
            raise ValueError(f"its version {note['formatVersion']} is newer than this Lariat's {NOTE_VERSION}")
        if type(note["features"]) is not int or note.get("classType", "str") not in np.sctypeDict:
            raise ValueError("it is damaged")
    except (ValueError, KeyError, TypeError) as failure:
        raise ValueError(f"{file} cannot be read: {failure}") from None
    return note


def _classes(spellings: list[str], dtype: str | None) -> NDArray[Any]:
    """The classes, sorted, in their saved type. Without one they are numbers if all are spelled as such."""
    if dtype == "bool":
        return np.array([False, True])
    for parse in () if dtype == "str" else (int, float):
        try:
            numbers: NDArray[Any] = np.unique(np.array([parse(spelling) for spelling in spellings], dtype=dtype))
        except ValueError:
            continue
        if len(numbers) == len(spellings) and numbers.dtype.kind in "iuf" and np.isfinite(numbers).all():
            return numbers
    return np.unique(spellings)
