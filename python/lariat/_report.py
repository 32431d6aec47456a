"""The page of ``lariat report``."""
import html
import os
from dataclasses import dataclass, field
from pathlib import Path

from ._jvm import call, java


@dataclass(frozen=True)
class Report:
    """One HTML page with the verdict and the plots. A notebook shows it."""

    html: str = field(repr=False)

    def save(self, file: str | os.PathLike[str]) -> None:
        Path(file).write_text(self.html, encoding="utf-8")

    def _repr_html_(self) -> str:
        # The frame keeps the page's styles out of the notebook.
        return (f'<iframe title="Lariat report" style="width: 100%; height: 720px; border: 0" '
                f'srcdoc="{html.escape(self.html)}"></iframe>')


def report(folder: str | os.PathLike[str]) -> Report:
    """The report on a saved model, path or cross-validation."""
    return Report(call(lambda: str(java("Fit").report(os.path.abspath(folder)))))
