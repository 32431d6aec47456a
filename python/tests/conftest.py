import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]

# Child processes, such as joblib's and Spark's workers, must find this checkout and this Python.
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT / "python"), os.environ.get("PYTHONPATH")]))
os.environ.update(PYSPARK_PYTHON=sys.executable, SPARK_LOCAL_IP="127.0.0.1", MPLBACKEND="agg", LARIAT_HEAP="1g")
os.environ["LARIAT_JAVA_OPTS"] = "-XX:TieredStopAtLevel=1"
for name in ("SPARK_HOME", "SPARK_REMOTE"):
    os.environ.pop(name, None)

Run = Callable[..., subprocess.CompletedProcess[str]]


@pytest.fixture
def run(tmp_path: Path) -> Run:
    """Runs a program in the test's folder, and checks its exit status."""
    def run(*words: object, status: int = 0, **environment: str) -> subprocess.CompletedProcess[str]:
        done = subprocess.run([str(word) for word in words], cwd=tmp_path, env={**os.environ, **environment},
                              capture_output=True, text=True, timeout=1200)
        assert done.returncode == status, done.stdout + done.stderr
        return done

    return run


@pytest.fixture
def command(run: Run) -> Run:
    return lambda *words: run(sys.executable, "-m", "lariat", *words)
