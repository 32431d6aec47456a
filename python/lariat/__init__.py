"""Sparse linear models with a certificate: scikit-learn estimators here, PySpark stages in ``lariat.spark``."""
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._cox import Cox
    from ._general import Classifier, Regressor
    from ._lasso import ElasticNet, ElasticNetCV, Lasso, LassoCV
    from ._loading import load
    from ._logistic import LogisticRegression
    from ._path import Path
    from ._report import Report, report

__all__ = ["Classifier", "Cox", "ElasticNet", "ElasticNetCV", "Lasso", "LassoCV", "LogisticRegression", "Path",
           "Regressor", "Report", "load", "report"]

_MODULES = ("_report", "_lasso", "_logistic", "_general", "_cox", "_loading", "_path")


def __getattr__(name: str) -> Any:
    """Imports on first use, so that the command and ``lariat.spark`` do not wait for scikit-learn."""
    for module in _MODULES if name in __all__ else ():
        if found := getattr(import_module(f".{module}", __name__), name, None):
            return found
    raise AttributeError(f"module 'lariat' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
