"""Lariat with its default settings: cold as a new ./lariat, and warm in a JVM that has fitted the problem before."""
import csv
import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from comparison import peers
from comparison.problems import Instance, Model, read_models

# $LARIAT names another launcher, such as that of an earlier release, and $LARIAT_JAVA another benchmarks/java.
LAUNCHER = os.environ.get("LARIAT", str(peers.HERE.parents[1] / "lariat"))
JAVA = os.environ.get("LARIAT_JAVA", str(peers.HERE.parent / "java"))
STOPPED_EARLY = 4


@dataclass(frozen=True)
class Run:
    """Its model file, and the objective that its coefficients have at each λ."""
    model: dict[str, Any]
    command_seconds: float
    objectives: list[float]

    @property
    def seconds(self) -> float:
        return float(self.model["seconds"]["solve"])


def read_csv(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def call(words: list[str], heap: str = "2g") -> float:
    """Returns the seconds that the command took, and raises unless it wrote a model."""
    began = time.perf_counter()
    ended = subprocess.run([LAUNCHER, *words], env=peers.environment() | {"LARIAT_HEAP": heap}, text=True,
                           stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    if ended.returncode not in (0, STOPPED_EARLY):
        raise RuntimeError(f"lariat {' '.join(words)} ended with status {ended.returncode}: {ended.stderr[-500:]}")
    return time.perf_counter() - began


def read_model(folder: Path) -> Model:
    lines = read_csv(folder / "coefficients.csv")
    return Model(json.loads((folder / "model.json").read_text())["intercept"],
                 np.array([int(line["feature"]) - 1 for line in lines], dtype=np.int64),
                 np.array([float(line["coefficient"]) for line in lines]))


def cold(instance: Instance, *options: str, heap: str = "2g") -> Run:
    problem = instance.problem
    words = ["fit", "--lambda", repr(instance.lambdas()[0])]
    if problem.points > 1:
        words = ["path", "--lambdas", str(problem.points), "--lambda-min-ratio", repr(problem.depth)]
    words += [str(instance.text), "--loss", problem.loss, "--l1-ratio", str(problem.l1_ratio), *options]
    words += ["--no-intercept"] * (not problem.intercept)
    with tempfile.TemporaryDirectory() as scratch:
        out, groups = Path(scratch) / "model", Path(scratch) / "groups.csv"
        if problem.group_size:
            groups.write_text("".join(f"{j + 1},{j // problem.group_size}\n" for j in range(instance.matrix.shape[1])))
            words += ["--groups", str(groups)]
        seconds = call([*words, "--output", str(out)], heap)
        model = json.loads((out / ("path.json" if problem.points > 1 else "model.json")).read_text())
        folders = [out / line["model"] for line in read_csv(out / "path.csv")] if problem.points > 1 else [out]
        return Run(model, seconds, instance.objectives([read_model(folder) for folder in folders]))


def warm_environment() -> dict[str, str]:
    """A JVM that has run for long has touched its heap. On a virtual machine that can cost more than a small fit."""
    options = f"-XX:+AlwaysPreTouch {os.environ.get('LARIAT_JAVA_OPTS', '')}"
    return peers.environment() | {"LARIAT_HEAP": "2g", "LARIAT_JAVA_OPTS": options}


def warm(instance: Instance, tolerance: float, threads: list[int], repeats: int) -> tuple[list[float], list[float]]:
    """The median seconds for each number of threads, and the objectives. With no repeats it only fits once."""
    problem = instance.problem
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(scratch) / "fit"
        words = [instance.text, problem.loss, problem.l1_ratio, problem.group_size, instance.matrix.shape[1],
                 problem.intercept, tolerance, ",".join(map(str, threads)), repeats, output, *instance.lambdas()]
        subprocess.run([JAVA, "WarmFits", *map(str, words)], env=warm_environment(), check=True)
        numbers = np.fromfile(output, ">f8")
    return list(numbers[:len(threads)]), instance.objectives(read_models(numbers[len(threads):], problem.points))
