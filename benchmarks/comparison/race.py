"""The search and the timed runs of every solver on one problem. Each outcome is kept in the work folder."""
import json
import statistics
import sys
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from comparison import lariat, peers
from comparison.fit_python import Task
from comparison.peers import Trial
from comparison.problems import ACCURACY, Instance, Problem

THREADS = [1, 2]
# A peer is given this many times the seconds of the fastest before it, and is timed again if it needed no more.
NEAR = 1.3
# Limits below this would measure the start of a fit, not the fit.
LEAST_LIMIT = 0.5
# A peer's fit that takes longer is timed once.
LONG_SECONDS = 3
REFERENCE_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Race:
    """Seconds: Lariat's warm ones for each of THREADS, its cold ones, and the timed peers'."""
    problem: Problem
    shape: list[int]
    warm: list[float]
    cold: float
    command: float
    trials: dict[str, Trial]
    timed: dict[str, float]


@dataclass(frozen=True)
class Bench:
    data: Path
    work: Path
    repeats: int
    cap: float

    def text(self, problem: Problem) -> Path:
        return self.data / f"{problem.data}.svm"

    def load(self, problem: Problem) -> Instance:
        return Instance.load(problem, self.text(problem), self.work / "binary" / problem.data)

    def kept(self, name: str, make: Callable[[], Any]) -> Any:
        record = self.work / f"{name}.json"
        if not record.exists():
            made = json.dumps(make())
            record.parent.mkdir(parents=True, exist_ok=True)
            record.write_text(made)
        return json.loads(record.read_text())

    def optima(self, instance: Instance) -> list[float]:
        """The objectives of models that Lariat certified far more tightly. A peer that gets below them is an error."""
        return list(self.kept(f"optima/{instance.problem.name}",
                              lambda: lariat.warm(instance, REFERENCE_TOLERANCE, THREADS[-1:], 0)[1]))

    def search(self, instance: Instance) -> dict[str, Trial]:
        """Each peer's best trial."""
        found: dict[str, Trial] = {}
        optima = self.optima(instance)
        for peer in instance.problem.peers.split():
            limit = min([self.cap, *(NEAR * trial.seconds for trial in found.values() if trial.arrived)])
            trials = self.kept(f"search/{instance.problem.name}-{peer}", lambda: [
                asdict(trial) for trial in peers.search(peer, instance, optima, max(LEAST_LIMIT, limit))])
            found[peer] = peers.best([Trial(**trial) for trial in trials])
        return found

    def time_peers(self, instance: Instance, trials: dict[str, Trial]) -> dict[str, float]:
        arrived = {peer: trial for peer, trial in trials.items() if trial.arrived}
        timed = {}
        for peer, trial in arrived.items():
            if trial.seconds <= NEAR * min(other.seconds for other in arrived.values()):
                peers.warm_up(peer, instance, trial.setting)
                repeats = self.repeats if trial.seconds < LONG_SECONDS else 1
                timed[peer] = min(self.median(peer, peers.task(instance, each, trial.tolerance), repeats)
                                  for each in [trial.setting] + [f"{trial.setting}, 2 threads"] * (peer == "adelie"))
        return timed

    def median(self, peer: str, work: Task, repeats: int) -> float:
        optima = self.optima(work.instance)
        return statistics.median(peers.run(peer, work, optima, 2 * self.cap).seconds for _ in range(repeats))

    def time_lariat(self, instance: Instance) -> dict[str, Any]:
        warm, objectives = lariat.warm(instance, ACCURACY, THREADS, self.repeats)
        runs = [lariat.cold(instance) for _ in range(self.repeats)]
        for found in (objectives, *(run.objectives for run in runs)):
            if max(abs(ours / optimum - 1) for ours, optimum in zip(found, self.optima(instance))) > ACCURACY:
                raise RuntimeError(f"{instance.problem.name}: Lariat is not within {ACCURACY} of the optimum")
        seconds = {"warm": warm, "cold": statistics.median(run.seconds for run in runs),
                   "command": statistics.median(run.command_seconds for run in runs)}
        print(f"{instance.problem.name}: Lariat {seconds}", file=sys.stderr, flush=True)
        return seconds

    def race(self, problem: Problem) -> Race:
        instance = self.load(problem)
        trials = self.search(instance)
        return Race(problem, list(instance.matrix.shape), trials=trials,
                    timed=self.kept(f"peers/{problem.name}", lambda: self.time_peers(instance, trials)),
                    **self.kept(f"lariat/{problem.name}", lambda: self.time_lariat(instance)))
