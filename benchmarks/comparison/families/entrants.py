"""One timed fit by each solver. A peer's seconds are the processor's, on data in its own layout."""
import json
import math
import multiprocessing
import resource
import signal
import subprocess
import tempfile
import time
import warnings
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path

import numpy as np
from scipy import sparse

from comparison import lariat, peers
from comparison.families.cases import POWER, Case, Model

Fit = Callable[[], list[Model]]
# Seconds and the objective at each λ, or None if the limit came first.
Outcome = tuple[float, list[float]] | None
MANY = 10**6


def single(intercept: float, coefficients: np.ndarray) -> Model:
    return Model(sparse.csc_matrix(coefficients[:, None]), np.array([intercept]))


def from_quadruples(case: Case, numbers: np.ndarray) -> list[Model]:
    """From (point, output, column, value), where an intercept has the column −1."""
    point, output, column, value = numbers.reshape(-1, 4).T
    shape = (case.rows.matrix.shape[1] + 1, case.outputs)
    parts = [sparse.csr_matrix((value[own], (column[own].astype(int) + 1, output[own].astype(int))), shape)
             for own in (point == k for k in range(case.points))]
    return [Model(part[1:], part[0].toarray()[0]) for part in parts]


def adelie(case: Case, tolerance: float) -> Fit:
    import adelie as ad
    rows, outputs = case.rows, case.outputs
    if case.loss == "cox":
        data = ad.matrix.dense(rows.matrix.toarray(order="F"))
        family = ad.glm.cox(np.zeros(len(rows.labels)), rows.labels, rows.events, tie_method="breslow")
    else:
        data = ad.matrix.sparse(rows.matrix.tocsc())
        family = ad.glm.multinomial(np.eye(outputs)[rows.labels.astype(int)])

    def fit() -> list[Model]:
        # Its multinomial always groups the classes, and divides the loss by their number.
        state = ad.grpnet(data, family, penalty=np.ones(rows.matrix.shape[1]),
                          tol=tolerance, irls_tol=tolerance, lmda_path=np.array(case.lambdas) / outputs,
                          intercept=outputs > 1, early_exit=False, max_iters=100 * MANY, progress_bar=False)
        return [Model(row.reshape(-1, outputs), intercepts * (outputs > 1))
                for intercepts, row in zip(state.intercepts, state.betas)]
    return fit


def glum(case: Case, tolerance: float) -> Fit:
    from glum import GeneralizedLinearRegressor, TweedieDistribution
    data = case.rows.matrix.tocsc()

    def fit() -> list[Model]:
        model = GeneralizedLinearRegressor(family=TweedieDistribution(POWER), link="log", alpha=case.lambdas[0],
                                           l1_ratio=1, max_iter=1000, gradient_tol=tolerance)
        model.fit(data, case.rows.labels)
        return [single(model.intercept_, model.coef_)]
    return fit


def time_python(peer: str, case: Case, tolerance: float, limit: float, result: Connection) -> None:
    warnings.simplefilter("ignore")
    fit = {"adelie": adelie, "glum": glum}[peer](case, tolerance)
    signal.setitimer(signal.ITIMER_PROF, limit)
    clock, processor = time.perf_counter(), time.process_time()
    models = fit()
    seconds = min(time.perf_counter() - clock, time.process_time() - processor)
    signal.setitimer(signal.ITIMER_PROF, 0)
    # A peer that gives up returns only the start of its path.
    result.send((seconds, case.objectives(models) if len(models) == case.points else [math.inf] * case.points))


def run_peer(peer: str, case: Case, data: Path, tolerance: float, limit: float) -> Outcome:
    if peer == "glmnet":
        return run_glmnet(case, data, tolerance, limit)
    receiver, sender = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(target=time_python, args=(peer, case, tolerance, limit, sender))
    child.start()
    child.join()
    if child.exitcode == -signal.SIGPROF:
        return None
    if child.exitcode:
        raise RuntimeError(f"{peer} failed on {case.name}")
    seconds, objectives = receiver.recv()
    return seconds, objectives


def run_glmnet(case: Case, data: Path, tolerance: float, limit: float) -> Outcome:
    cap = math.ceil(limit) + peers.R_SECONDS_TO_LOAD
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(scratch) / "fit"
        words = [Path(__file__).with_name("fit.R"), case.written(data), "grouped" if case.group_classes else case.loss,
                 tolerance, output, *case.lambdas]
        ended = subprocess.run(["Rscript", *map(str, words)], env=peers.environment(),
                               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (cap, cap)))
        if ended.returncode == -signal.SIGKILL:
            return None
        ended.check_returncode()
        numbers = np.fromfile(output)
    return float(numbers[0]), case.objectives(from_quadruples(case, numbers[1:]))


def run_lariat(case: Case, data: Path, *options: str) -> tuple[float, list[float]]:
    """A new process. Its seconds are those of the solve, by the clock, with a JVM that starts cold."""
    folder, words = case.written(data), ["fit", "--lambda", repr(case.lambdas[0])]
    if case.points > 1:
        words = ["path", "--lambdas", str(case.points), "--lambda-min-ratio", repr(case.depth)]
    words += [str(folder / "rows.svm"), "--loss", case.loss, *options]
    words += ["--event", str(folder / "events.txt")] * (case.loss == "cox") + ["--group-classes"] * case.group_classes
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch) / "model"
        lariat.call([*words, "--output", str(out)])
        seconds = json.loads((out / ("path.json" if case.points > 1 else "model.json")).read_text())["seconds"]["solve"]
        outputs = [out / "classes" / str(k + 1) for k in range(case.outputs)] if case.outputs > 1 else [out]
        models = [f"models/{point + 1:03}" for point in range(case.points)] if case.points > 1 else [""]
        numbers = [(point, output, *entry) for output, own in enumerate(outputs) for point, name in enumerate(models)
                   for entry in entries(own / name)]
    return float(seconds), case.objectives(from_quadruples(case, np.array(numbers)))


def entries(folder: Path) -> list[tuple[float, float]]:
    model = lariat.read_model(folder)
    return [(-1, model.intercept), *zip(model.columns, model.values)]


def run_warm(case: Case, data: Path, repeats: int) -> list[float]:
    """The seconds of the solves in one JVM that follow the first."""
    settings = [f"lambdas={case.points}", f"lambdaMinRatio={case.depth}"] * (case.points > 1)
    words = [case.written(data), case.loss, case.lambdas[0], 1 + repeats, *settings]
    lines = subprocess.check_output([lariat.JAVA, "WarmFamilies", *map(str, words)]
                                    + ["groupClasses=true"] * case.group_classes,
                                    env=lariat.warm_environment(), text=True).splitlines()
    return [float(json.loads(line)["seconds"]["solve"]) for line in lines[1:]]
