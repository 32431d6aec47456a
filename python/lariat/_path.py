"""Models at falling alpha."""
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ._data import Floats
from ._folder import Folder, Place
from ._jvm import array
from ._model import Model
from ._report import Report

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(eq=False, repr=False)
class Path:
    """Models at falling alpha. Every array has the alphas along its first axis.

    Attributes
    ----------
    alphas, intercepts, dual_gaps, nonzeros : ndarray
    sparse_coefs : list of sparse arrays
        For each alpha, the coefficients with a row per output. ``coefs`` is the same as one dense array.
    held_out : dict of ndarray
        After a cross-validation: ``loss``, ``loss_error``, and the loss's metric (such as ``accuracy``) with its error.
    chosen : float or None
        The alpha that the cross-validation chose.
    """

    alphas: Floats
    intercepts: Floats
    dual_gaps: Floats
    nonzeros: NDArray[np.int64]
    sparse_coefs: list[Any]
    feature_names: NDArray[Any] | None
    _folder: Folder
    held_out: dict[str, Floats] = field(default_factory=dict)
    chosen: float | None = None

    @staticmethod
    def _of(path: Any, width: int, classes: NDArray[Any] | None, names: NDArray[Any] | None) -> "Path":
        alphas = array(path.lambdas())
        models = [Model.of(path.fit(point), width, classes) for point in range(len(alphas))]
        intercepts = np.array([model.intercept for model in models])
        return Path(alphas, intercepts[:, 0] if intercepts.shape[1] == 1 else intercepts,
                    np.array([model.number("gap") for model in models]),
                    np.array([model.coef.nnz for model in models]), [model.coef for model in models], names,
                    Folder(path))

    def _add_held_out(self, path: Any) -> None:
        metric = str(path.metric()).replace("-", "_")
        names = {"loss": "loss", "lossError": "loss_error", "metric": metric, "metricError": f"{metric}_error"}
        columns = path.heldOut()
        self.held_out = {name: array(columns[key])[:len(self.alphas)] for key, name in names.items()}
        self.chosen = float(path.chosen().lambda_())

    @property
    def coefs(self) -> Floats:
        """Of shape (alphas, features), or with a score per class (alphas, classes, features)."""
        dense = np.array([coef.toarray() for coef in self.sparse_coefs])
        return dense[:, 0] if dense.shape[1] == 1 else dense

    def plot(self, ax: "Axes | None" = None, *, output: int = 0, lines: int = 100) -> "Axes":
        """Draws the ``lines`` largest coefficients against alpha, and names ten. ``output`` picks a class."""
        coefs = sparse.vstack([coef[[output]] for coef in self.sparse_coefs], format="coo")
        used, places = np.unique(coefs.col, return_inverse=True)
        compact = sparse.csc_array((coefs.data, (coefs.row, places)), shape=(len(self.alphas), len(used)))
        sizes = np.zeros(len(used))
        np.maximum.at(sizes, places, np.abs(coefs.data))
        ax = self._axes(ax, "coefficient")
        for rank, place in enumerate(np.argsort(-sizes, kind="stable")[:lines]):
            name = f"x{used[place]}" if self.feature_names is None else str(self.feature_names[used[place]])
            style: dict[str, Any] = {"label": name} if rank < 10 else {"color": "0.8", "linewidth": 0.7, "zorder": 1}
            ax.plot(self.alphas, compact[:, [place]].toarray(), **style)
        if ax.get_legend_handles_labels()[0]:
            ax.legend(fontsize="small", loc="upper left", ncols=2)
        return ax

    def plot_held_out(self, ax: "Axes | None" = None, *, name: str = "loss") -> "Axes":
        """Draws one entry of ``held_out`` against alpha, with its standard errors."""
        if f"{name}_error" not in self.held_out:
            known = ", ".join(self.held_out) or "none, as it was not cross-validated"
            raise ValueError(f"this path has no held-out {name!r}; it has {known}")
        ax = self._axes(ax, f"held-out {name}")
        ax.errorbar(self.alphas, self.held_out[name], self.held_out[f"{name}_error"], marker=".", elinewidth=0.5)
        return ax

    def save(self, folder: Place) -> None:
        """Writes the folder of ``lariat path`` or ``lariat cv``."""
        self._folder.save(folder)

    def report(self) -> Report:
        return self._folder.report()

    def __repr__(self) -> str:
        return (f"Path({len(self.alphas)} alphas from {self.alphas[0]:.3g} to {self.alphas[-1]:.3g}, "
                f"up to {self.nonzeros.max()} non-zeros)")

    def _axes(self, ax: "Axes | None", label: str) -> "Axes":
        if ax is None:
            try:
                from matplotlib import pyplot
            except ImportError as missing:
                raise ImportError("A plot needs matplotlib: pip install matplotlib") from missing
            ax = pyplot.subplots(layout="constrained")[1]
        ax.set(xscale="log", xlabel="alpha", ylabel=label)
        ax.xaxis.set_inverted(True)
        if self.chosen is not None:
            ax.axvline(self.chosen, color="0.3", linestyle="--", linewidth=1)
        return ax
