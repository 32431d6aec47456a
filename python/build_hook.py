"""Builds the jar, and puts it in the wheel with the launcher, laid out as a release without Spark."""
import runpy
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class JarHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        # The launcher runs Maven if the jar is missing or stale, and says what it lacks for that.
        if subprocess.run(["bash", str(root / "lariat"), "--version"]).returncode != 0:
            raise SystemExit("Lariat's jar could not be built. That needs a JDK (17 or newer) and Maven; see above.")
        if version == "editable":
            return
        jar, *libraries = runpy.run_path(str(root / "python/lariat/_home.py"))["class_path"]()
        files = {jar: "lib/lariat.jar", root / "lariat": "lariat", root / "deploy/shell": "deploy/shell"}
        files.update({library: f"lib/native/{library.name}" for library in libraries})
        build_data["force_include"].update({str(file): f"lariat/home/{name}" for file, name in files.items()})
