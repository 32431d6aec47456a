"""The ``lariat`` command: runs the launcher, with the Spark of an installed pyspark."""
import os
import shutil
import signal
import sys
from importlib.util import find_spec
from pathlib import Path

from ._home import ROOT, java_home


def spark_jars() -> Path | None:
    """The jars of pyspark, or else of SPARK_HOME. The package pyspark-client has none."""
    pyspark = find_spec("pyspark")
    homes = [*(pyspark and pyspark.submodule_search_locations or ()), os.environ.get("SPARK_HOME")]
    return next((Path(home, "jars") for home in homes if home and Path(home, "jars").is_dir()), None)


def main() -> None:
    try:
        environment = {**os.environ, "JAVA_HOME": str(java_home())}
    except RuntimeError as failure:
        sys.exit(f"lariat: {failure}")
    environment["PATH"] = os.pathsep.join(filter(None, [environment.get("PATH"), os.defpath]))
    bash = shutil.which("bash", path=environment["PATH"])
    if bash is None:
        sys.exit("lariat: the command needs bash, which is missing. On Windows, use WSL.")
    if jars := spark_jars():
        environment.setdefault("LARIAT_SPARK_JARS", str(jars))
    # Python ignores SIGPIPE, and the launcher would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execve(bash, [bash, str(ROOT / "lariat"), *sys.argv[1:]], environment)


if __name__ == "__main__":
    main()
