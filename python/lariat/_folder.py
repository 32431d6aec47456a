"""A result in the command line's format, held in memory."""
import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeAlias

from ._jvm import call, java
from ._report import Report, report

Place: TypeAlias = str | os.PathLike[str]


class Folder:
    """Holds a Fit or a FitPath of Java's. It pickles as the files that this would save, so unpickling needs no Java."""

    def __init__(self, result: Any) -> None:
        self._result = result
        self._files: dict[str, bytes] | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {"_result": None, "_files": self.files()}

    def files(self) -> dict[str, bytes]:
        if self._files is None:
            with self._on_disk() as folder:
                self._files = {file.relative_to(folder).as_posix(): file.read_bytes()
                               for file in sorted(folder.rglob("[!.]*")) if file.is_file()}
        return self._files

    def save(self, folder: Place, more: Mapping[str, bytes] | None = None) -> None:
        """Writes the folder whole or not at all. It replaces one that Lariat wrote, and no other."""
        def publish() -> None:
            output = java("base.files.OutputFolder").claim(java("base.storage.LocalStorage")(), target, True)
            try:
                _write(Path(str(output.file(""))), {**self.files(), **(more or {})})
                output.publish()
            finally:
                output.close()

        target = local(folder)
        try:
            call(publish)
        except ValueError as refusal:
            raise ValueError(str(refusal).replace("--overwrite", "save")) from None

    def report(self) -> Report:
        with self._on_disk() as folder:
            return report(folder)

    def fit(self) -> Any:
        """The Java Fit of the folder's own model."""
        if self._result is not None:
            return self._result.chosen() if hasattr(self._result, "chosen") else self._result
        with self._on_disk() as folder:
            return java("Fit").load(str(folder))

    @contextmanager
    def _on_disk(self) -> Iterator[Path]:
        with tempfile.TemporaryDirectory(prefix="lariat-") as scratch:
            folder = Path(scratch, "model")
            if self._files is None:
                call(lambda: self._result.save(str(folder)))
            else:
                _write(folder, self._files)
            yield folder


def local(folder: Place) -> str:
    """An absolute path, since Java keeps the working directory that it started in."""
    if "://" in os.fspath(folder):
        raise ValueError(f"{folder} is not on the local disk. Copy the folder, or use the lariat command.")
    return os.path.abspath(folder)


def _write(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
