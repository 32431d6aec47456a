"""The wheel, installed as a user would: in a fresh environment, outside the checkout."""
import json
import shutil
import sys
from pathlib import Path

import pytest
from conftest import ROOT, Run

EXAMPLES = """
import sys
import numpy as np
import lariat.spark
from lariat import Lasso
from lariat.spark import LariatClassifier
from pyspark.sql import SparkSession
from sklearn import linear_model
from sklearn.datasets import load_svmlight_file

assert lariat.__file__.startswith(sys.prefix) and lariat.spark.jar().startswith(sys.prefix)
X, y = load_svmlight_file("rows.svm")
X = X.toarray()
model = Lasso(alpha=1e-3, tol=1e-11).fit(X, y)
assert np.allclose(model.coef_, linear_model.Lasso(alpha=1e-3, tol=1e-12).fit(X, y).coef_, atol=1e-4)

spark = (SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false")
         .config("spark.jars", lariat.spark.jar()).getOrCreate())
stage = LariatClassifier(regParam=0.1, standardization=False, tol=1e-11).fit(
    spark.read.format("libsvm").load("rows.svm"))
expected = linear_model.LogisticRegression(C=1 / (0.1 * len(y)), tol=1e-12).fit(X, y)
assert np.allclose(stage.coefficients.toArray(), expected.coef_[0], atol=1e-4)
stage.save("stage")
assert type(__import__("dev.lariat.ml").lariat.ml.LariatClassificationModel.load("stage")) is type(stage)
"""


@pytest.mark.slow
def test_the_wheel_runs_both_examples_and_the_command(run: Run, tmp_path: Path) -> None:
    def outside(*words: object, status: int = 0) -> str:
        done = run(*words, status=status, PYTHONPATH="", XDG_CACHE_HOME=str(tmp_path / "cache"),
                   PIP_CACHE_DIR=pip_cache)
        return done.stdout + done.stderr

    pip_cache = run("sh", "-c", '"$0" -m pip cache dir || echo cache', sys.executable).stdout.strip()
    scripts = tmp_path / "a new environment/bin"
    install = (scripts / "python", "-m", "pip", "install", "--quiet", "--no-compile",
               "--constraint", ROOT / "python/requirements/tests.txt")
    outside(sys.executable, "-m", "venv", scripts.parent)
    outside(scripts / "python", "-m", "pip", "wheel", "--no-deps", ROOT)
    (wheel,) = tmp_path.glob("lariat-*.whl")
    outside(*install, wheel)

    (tmp_path / "rows.svm").write_text("1 1:2 2:1\n0 1:-1 2:1\n1 1:1 2:-2\n0 1:0.5 2:3\n0 1:1.5\n")
    fit = (scripts / "lariat", "fit", "rows.svm", "--loss", "logistic", "--lambda", 0.01, "--partitions", 1)
    outside(*fit, "--output", "threads")
    assert json.loads((tmp_path / "threads/model.json").read_text())["converged"]
    assert "pip install pyspark" in outside(*fit, "--master", "local[1]", "--output", "spark", status=1)

    outside(*install, f"{wheel}[spark]")
    outside(*fit, "--master", "local[1]", "--output", "spark")
    assert (tmp_path / "spark/coefficients.csv").read_text() == (tmp_path / "threads/coefficients.csv").read_text()
    outside(scripts / "python", "-c", EXAMPLES)
    shutil.rmtree(scripts.parent)
