"""Turns a data frame into the features of a model that the command line fitted on a table."""
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from sklearn.utils import check_array


@dataclass(frozen=True)
class Table:
    """``columns`` are as in the field ``table`` of ``model.json``. ``missing`` is the training's --missing."""

    columns: list[dict[str, Any]]
    missing: str
    first: int

    def features(self, frame: Any, width: int) -> Any:
        """A sparse matrix from the frame's columns, which are found by name."""
        lacking = [column["name"] for column in self.columns if column["name"] not in frame.columns]
        if lacking:
            raise ValueError(f"the model needs columns that X lacks: {', '.join(map(repr, lacking[:10]))}")
        rows, features, values = [np.empty(0, np.int64)], [np.empty(0, np.int64)], [np.empty(0)]
        for column in self.columns:
            block = sparse.coo_array(self._block(column, frame[column["name"]]))
            rows.append(block.row)
            features.append(block.col.astype(np.int64) + (column["feature"] - self.first))
            values.append(block.data)
        width = max(width, *(int(ids.max(initial=0)) + 1 for ids in features))
        entries = np.concatenate(values), (np.concatenate(rows), np.concatenate(features))
        return sparse.csr_array(entries, shape=(len(frame), width))

    def _block(self, column: dict[str, Any], cells: Any) -> Any:
        name, absent = column["name"], np.asarray(cells.isna())
        if absent.any() and self.missing not in ("zero", "mean"):
            raise ValueError(f"the column {name!r} has a missing value in row {absent.argmax()}")
        if column["kind"] == "category":
            return _levels(column, cells, absent)
        if column["kind"] == "vector":
            return sparse.vstack([sparse.csr_array(np.asarray(cell, np.float64)[None]) for cell in cells])
        try:
            numbers = cells.to_numpy(np.float64, na_value=column.get("mean", 0.0))
        except (TypeError, ValueError) as failure:
            raise ValueError(f"the column {name!r} must hold numbers: {failure}") from None
        return check_array(numbers[:, None], input_name=name)


def _levels(column: dict[str, Any], cells: Any, absent: Any) -> Any:
    """A value must be spelled as its level is. The reader's looser matches stay with ``lariat predict``."""
    level = {spelling: k for k, spelling in enumerate(column.get("levels", []))}
    codes, values = cells.factorize()
    found = [next((level[text] for text in _spellings(value) if text in level), -1) for value in values]
    if strangers := [repr(value) for value, k in zip(values, found) if k < 0]:
        warnings.warn(f"the column {column['name']!r} has values that the model has no level for, which add nothing "
                      f"to the score: {', '.join(strangers[:10])}", UserWarning, stacklevel=6)
    places = np.array([*found, -1])[codes]
    rows = np.flatnonzero((places >= 0) & ~absent)
    return sparse.coo_array((np.ones(len(rows)), (rows, places[rows])), shape=(len(cells), max(1, len(level))))


def _spellings(value: Any) -> Iterator[str]:
    """The texts that pandas reads as this value."""
    yield str(value)
    if isinstance(value, (bool, np.bool_)):
        yield from (str(value).lower(), str(value).upper())
    elif isinstance(value, (int, float, np.number)) and float(value).is_integer():
        yield from (str(int(value)), f"{int(value)}.0")


def named_columns(ids: Iterable[int], names: Iterable[str]) -> list[dict[str, Any]]:
    """Each named feature as a column of numbers."""
    return [{"name": name, "kind": "number", "feature": int(feature)} for feature, name in zip(ids, names)]
