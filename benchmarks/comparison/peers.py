"""The peers, the settings that each is tried with, and the search for its fastest way to the optimum."""
import math
import multiprocessing
import os
import resource
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from multiprocessing.connection import Connection
from pathlib import Path

import numpy as np

from comparison import fit_python
from comparison.fit_python import Task
from comparison.problems import ACCURACY, Instance, read_models

HERE = Path(__file__).resolve().parent
# Each peer's own measure of tolerance, as a power of 10: where its search begins, on the loose side.
FIRST = {"glmnet": -8, "adelie": -7, "LIBLINEAR": -4, "scikit-learn": -4, "celer": -4, "skglm": -5, "glum": -3}
TIGHTEST = -16
R_SECONDS_TO_LOAD = 2
SHORT_PATH = 10
# A fit that takes less is repeated, since its first run also pays for fresh memory.
BRIEF_SECONDS = 0.5
CHEAP_SECONDS = 2


@dataclass(frozen=True)
class Trial:
    """A fit and its largest relative distance from the optima. Both figures are infinite if it met its limit.

    Its seconds are the lesser of the clock's and the processor's.
    """
    setting: str
    tolerance: float
    seconds: float
    distance: float
    limit: float

    @property
    def arrived(self) -> bool:
        return self.distance <= ACCURACY


def settings(peer: str, instance: Instance) -> list[str]:
    """What is worth trying, the likely best first."""
    problem, (rows, columns) = instance.problem, instance.matrix.shape
    layout = "dense" if instance.dense else "sparse"
    gram = instance.dense and problem.loss == "squared" and columns <= rows
    if peer == "LIBLINEAR":
        return ["-s 6"]
    if peer == "scikit-learn":
        if problem.loss == "squared":
            return [layout + ", Gram" * gram]
        return ["liblinear"] if problem.l1_ratio else [f"{layout}, lbfgs", f"{layout}, newton-cg"]
    if peer not in ("glmnet", "adelie"):
        return [layout]
    layout += ", covariance" * (gram and peer == "glmnet") + ", short path" * (problem.points == 1)
    return [layout]


def environment() -> dict[str, str]:
    """For every solver alike, OpenBLAS is left to choose the best kernel for the processor."""
    return {name: value for name, value in os.environ.items() if name not in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")}


def task(instance: Instance, setting: str, tolerance: float) -> Task:
    return Task(instance, setting, tolerance, instance.lambdas(SHORT_PATH if "short path" in setting else 0))


def warm_up(peer: str, instance: Instance, setting: str) -> None:
    """Imports the peer and lets it compile, on the fullest columns. Only skglm needs a fit for that."""
    if peer == "skglm":
        fullest = np.argsort(np.diff(instance.matrix.indptr))[-100:]
        small = replace(instance, matrix=instance.matrix[:2000, fullest], labels=instance.labels[:2000])
        fit_python.prepare(peer, Task(small, setting, 1e-4, [small.lambda_max / 2, small.lambda_max / 4]))()
    elif peer != "glmnet":
        __import__({"scikit-learn": "sklearn.linear_model", "LIBLINEAR": "liblinear"}.get(peer, peer))


def time_python(peer: str, work: Task, limit: float, result: Connection) -> None:
    fit = fit_python.prepare(peer, work)
    seconds = math.inf
    for _ in range(2):
        signal.setitimer(signal.ITIMER_PROF, limit * (2 if "2 threads" in work.setting else 1))
        clock, processor = time.perf_counter(), time.process_time()
        models = fit()
        seconds = min(seconds, time.perf_counter() - clock, time.process_time() - processor)
        signal.setitimer(signal.ITIMER_PROF, 0)
        if seconds > BRIEF_SECONDS:
            break
    # A peer that gives up returns only the start of its path.
    whole = len(models) == len(work.lambdas)
    result.send((seconds, work.instance.objectives(models) if whole else [math.nan]))


def run_python(peer: str, work: Task, limit: float) -> tuple[float, list[float]] | None:
    """Fits in a fork, which keeps what was compiled and can be ended inside native code."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(target=time_python, args=(peer, work, limit, sender))
    child.start()
    child.join()
    if child.exitcode == -signal.SIGPROF:
        return None
    if child.exitcode:
        raise RuntimeError(f"{peer} failed on {work.instance.problem.name}")
    seconds, objectives = receiver.recv()
    return seconds, objectives


def run_glmnet(work: Task, limit: float) -> tuple[float, list[float]] | None:
    instance, problem, cap = work.instance, work.instance.problem, math.ceil(limit) + R_SECONDS_TO_LOAD
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(scratch) / "fit"
        words = [HERE / "fit_glmnet.R", instance.binary, problem.loss, problem.l1_ratio, problem.intercept,
                 work.setting, work.tolerance, output, *work.lambdas]
        ended = subprocess.run(["Rscript", *map(str, words)], env=environment(),
                               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (cap, cap)))
        if ended.returncode == -signal.SIGKILL:
            return None
        ended.check_returncode()
        numbers = np.fromfile(output)
    return float(numbers[:2].min()), instance.objectives(read_models(numbers[2:], len(work.lambdas)))


def run(peer: str, work: Task, optima: list[float], limit: float) -> Trial:
    """The limit is in processor seconds."""
    found = run_glmnet(work, limit) if peer == "glmnet" else run_python(peer, work, limit)
    trial = Trial(work.setting, work.tolerance, math.inf, math.inf, limit)
    if found:
        excess = np.array(found[1]) / optima - 1
        if excess.min() < -ACCURACY / 100:
            raise RuntimeError(f"{peer} got {-excess.min():.1e} below what Lariat certified")
        trial = replace(trial, seconds=found[0], distance=float(np.nan_to_num(excess.max(), nan=1)))
    print(f"{work.instance.problem.name}: {peer} ({work.setting}) at {work.tolerance:.0e}: " +
          (f"{trial.seconds:.3f} s, {trial.distance:.1e} away" if found else f"over {limit:.2f} s"),
          file=sys.stderr, flush=True)
    return trial


def best(trials: list[Trial]) -> Trial:
    """The fastest trial that arrived, or else the one that came nearest."""
    return min(trials, key=lambda trial: (0, trial.seconds) if trial.arrived else (1, trial.distance))


def ladder(peer: str, instance: Instance, optima: list[float], setting: str, limit: float) -> list[Trial]:
    """Finds the loosest tolerance that arrives within the limit, to a factor of about 3."""
    trials: list[Trial] = []
    too_loose, enough, power = 0.0, TIGHTEST - 0.5, float(FIRST[peer])
    while enough < power < too_loose:
        trial = run(peer, task(instance, setting, float(f"{10 ** power:.0e}")), optima, limit)
        trials.append(trial)
        if trial.arrived:
            enough, power = power, min(power + (1 if trial.distance < ACCURACY / 30 else 0.5), too_loose - 0.5)
        elif math.isinf(trial.seconds):
            # Where it is cheap, one looser fit shows whether the limit or the tolerance was to blame.
            enough, power = power, power + (1 if len(trials) == 1 and limit < CHEAP_SECONDS else math.inf)
        elif trial.seconds > limit:
            break
        else:
            steps = max(0.5, math.floor(2 * math.log10(trial.distance / ACCURACY)) / 2)
            too_loose, power = power, max(power - min(2, steps), enough + 0.5)
            if math.isinf(trials[0].seconds) and trial.distance > 3 * ACCURACY:
                break
    return trials


def search(peer: str, instance: Instance, optima: list[float], limit: float) -> list[Trial]:
    """Every setting's ladder."""
    warm_up(peer, instance, settings(peer, instance)[0])
    return [trial for setting in settings(peer, instance) for trial in ladder(peer, instance, optima, setting, limit)]
