"""Finds Lariat's jars and launcher, and the Java that runs them."""
import os
import re
import shutil
import subprocess
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_INSTALLED = (_PACKAGE / "home").is_dir()

#: The folder of the launcher: inside the wheel, or else the checkout that holds this file.
ROOT = _PACKAGE / "home" if _INSTALLED else _PACKAGE.parent.parent

#: What a fit on threads needs besides lariat.jar. Spark brings its own copies.
_NATIVE = ("blas-", "lapack-", "arpack_combined_all-", "zstd-jni-")

_ADVICE = "Install Java 17 or newer (Debian: apt install default-jre-headless), or point JAVA_HOME at it."


def jar() -> str:
    """The path of Lariat's jar, for ``spark.jars``."""
    path = ROOT / ("lib" if _INSTALLED else "spark-job/target") / "lariat.jar"
    if not path.is_file():
        raise RuntimeError(f"{path} is missing. " + ("Install Lariat again." if _INSTALLED else "Run ./lariat once."))
    return str(path)


def class_path() -> list[Path]:
    """The jar, then the libraries of a fit on threads."""
    own = Path(jar())
    if _INSTALLED:
        return [own, *sorted(own.with_name("native").glob("*.jar"))]
    listed = map(Path, own.with_name("classpath.txt").read_text().strip().split(os.pathsep))
    return [own, *(library for library in listed if library.name.startswith(_NATIVE))]


def java_home() -> Path:
    """The Java of JAVA_HOME, or else of the PATH. Raises a RuntimeError unless that is version 17 or newer."""
    named = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=os.path.join(named, "bin") if named else None)
    if java is None:
        fault = f"JAVA_HOME is {named}, which has no bin/java." if named else "Lariat needs Java, which is missing."
        raise RuntimeError(f"{fault} {_ADVICE}")
    home = Path(java).resolve().parent.parent
    release = home / "release"
    version = re.search(r'^JAVA_VERSION="(\d+)', release.read_text(), re.MULTILINE) if release.is_file() else None
    if version is None:
        # A version manager's shim, or the stub of macOS: only the program knows what it starts.
        said = subprocess.run([java, "-XshowSettings:properties", "-version"], capture_output=True, text=True).stderr
        version = re.search(r"java\.version = (\d+)", said)
        place = re.search(r"java\.home = (.+)", said)
        if version is None or place is None:
            raise RuntimeError(f"Lariat needs Java, but {java} does not run. {_ADVICE}")
        home = Path(place[1].strip())
    if int(version[1]) < 17:
        raise RuntimeError(f"The Java at {home} is too old for Lariat. {_ADVICE}")
    return home
