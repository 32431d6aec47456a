"""Calls the Java library: passes on the settings, and brings back its messages in the estimator's words."""
import numbers
import re
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

import jpype
import numpy as np
from joblib import effective_n_jobs
from numpy.typing import NDArray
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils import check_random_state

from . import _jvm
from ._data import Floats

T = TypeVar("T")

#: The parameters whose name is not the setting's key in snake case.
_PARAMETERS = {"lambda": "alpha", "lambdaRatio": "alpha_ratio", "lambdas": "alphas", "lambdaList": "alphas",
               "lambdaMinRatio": "eps", "tolerance": "tol", "maxRounds": "max_iter", "folds": "cv",
               "seed": "random_state", "classWeights": "class_weight"}

#: Begins the one note that is no news to a user of scikit-learn, whose searches try such an alpha on purpose.
_EMPTY_MODEL = "every coefficient is 0"


@dataclass
class Solver:
    """What to fit, by the keys of ``model.json``; None leaves the default. The arrays have a value per column."""

    settings: dict[str, Any]
    n_jobs: int | None = None
    factors: Floats | None = None
    bounds: tuple[Floats, Floats] | None = None
    groups: list[NDArray[np.intp]] | None = None
    _notes: dict[str, None] = field(default_factory=dict, init=False)
    _misses: dict[str, None] = field(default_factory=dict, init=False)

    def run(self, work: Callable[[], T]) -> T:
        """Runs work that calls the other methods, and then gives its warnings on the caller's thread."""
        try:
            result = _jvm.call(work)
        except ValueError as refusal:
            raise ValueError(_respell(str(refusal))) from None
        for note in self._notes:
            warnings.warn(_respell(note), UserWarning, stacklevel=4)
        for miss in self._misses:
            warnings.warn(_respell(miss), ConvergenceWarning, stacklevel=4)
        return result

    def java(self, changes: Mapping[str, Any] | None = None) -> Any:
        """A dev.lariat.Lariat with the settings, and these changes to them."""
        solver = _jvm.java("Lariat").of(_jvm.java("Loss").squared(), self._penalty()).stopOn(_jvm.stop_flag())
        if self.n_jobs is not None:
            solver = solver.threads(effective_n_jobs(self.n_jobs))
        for key, value in {**self.settings, **(changes or {})}.items():
            if value is None:
                continue
            if key == "partitions":
                solver = solver.partitions(int(value))
            else:
                solver = solver.set(key, _jvm.doubles(value) if np.ndim(value) == 1 else _text(value))
        return solver

    def heed(self, result: Any, notes: bool = True) -> Any:
        """Keeps the warnings of a Fit or a FitPath, or without ``notes`` only that of a missed tolerance."""
        said = [note for note in _jvm.texts(result.warnings()) if not note.startswith(_EMPTY_MODEL)]
        reasons = [note for note in said if note.startswith("stopped")]
        self._notes.update(dict.fromkeys(note for note in said if notes and note not in reasons))
        if not result.converged():
            gap = float(result.gap()) if hasattr(result, "gap") else np.nan
            bound = f" The objective is at most {gap:.3g} above the optimum." if np.isfinite(gap) else ""
            self._misses[f"The fit did not converge: it {'; '.join(reasons) or 'stopped early'}.{bound}"] = None
        return result

    def _penalty(self) -> Any:
        penalty = _jvm.java("Penalty").lasso(1.0)
        if self.factors is not None:
            listed = np.flatnonzero(self.factors != 1)
            penalty = penalty.factors(_jvm.longs(listed + 1), _jvm.doubles(self.factors[listed]))
        if self.bounds is not None:
            lower, upper = self.bounds
            listed = np.flatnonzero((lower != -np.inf) | (upper != np.inf))
            penalty = penalty.bounds(_jvm.longs(listed + 1), _jvm.doubles(lower[listed]), _jvm.doubles(upper[listed]))
        if self.groups is not None:
            groups = jpype.JArray(jpype.JLong, 2)([_jvm.longs(group + 1) for group in self.groups])
            penalty = penalty.groups(1.0, groups)
        return penalty


def seed_of(random_state: Any) -> int | None:
    """Without a random_state the seed is Lariat's fixed one, so a fit is always repeatable."""
    if random_state is None:
        return None
    if isinstance(random_state, numbers.Integral):
        return int(random_state)
    return int(check_random_state(random_state).randint(2**31 - 1))


def _text(value: Any) -> str:
    """Java reads and checks the value as it would a word of the command line."""
    if isinstance(value, (bool, np.bool_)):
        return str(value).lower()
    return repr(float(value)) if isinstance(value, (float, np.floating)) else str(value)


def _respell(message: str) -> str:
    """Puts parameters' names in the place of settings' keys, but not in what the message quotes."""
    def parameter(found: re.Match[str]) -> str:
        word = found[0]
        if word[0] == "'":
            return word
        plain = word.islower() and not word.startswith("lambda")
        if plain and (found.start() > 0 or not message[found.end():].startswith((" must", " needs"))):
            return word
        return _PARAMETERS.get(word) or re.sub("[A-Z]", lambda capital: "_" + capital[0].lower(), word)

    return re.sub(r"\B'[^']*'|\b[a-z][a-z0-9]*(?:[A-Z][a-z]+)*\b", parameter, message)
