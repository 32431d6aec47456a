"""Each peer's fastest fit that comes within 1e-6 at every λ, beside Lariat's. Outcomes stay in the work folder."""
import math
import statistics
import sys
from dataclasses import dataclass

import numpy as np

from comparison.families import entrants
from comparison.families.cases import CASES, Case
from comparison.problems import ACCURACY
from comparison.race import LONG_SECONDS, REFERENCE_TOLERANCE, Bench

# Where the search begins, as a power of 10: at or above each peer's default.
FIRST = {"glmnet": -6, "adelie": -6, "glum": -3}
TIGHTEST = -14


@dataclass(frozen=True)
class Contest:
    bench: Bench
    case: Case

    def optima(self) -> np.ndarray:
        return np.array(self.bench.kept(f"optima/{self.case.name}", lambda: entrants.run_lariat(
            self.case, self.bench.data, "--tolerance", str(REFERENCE_TOLERANCE))[1]))

    def arrives(self, objectives: list[float]) -> bool:
        excess = objectives / self.optima() - 1
        if excess.min() < -ACCURACY / 100:
            raise RuntimeError(f"{self.case.name}: a model is {-excess.min():.1e} below what Lariat certified")
        return bool(excess.max() <= ACCURACY)

    def trial(self, peer: str, power: float, repeat: int = 0) -> float | None:
        """The seconds, infinity at the cap, or None if the tolerance was too loose."""
        found = self.bench.kept(f"peers/{self.case.name}-{peer}{power}-{repeat}", lambda: entrants.run_peer(
            peer, self.case, self.bench.data, 10 ** power, self.bench.cap))
        seconds = math.inf if not found else found[0] if self.arrives(found[1]) else None
        print(f"{self.case.name}: {peer} at {10 ** power:.0e}: {seconds or 'too loose'}", file=sys.stderr, flush=True)
        return seconds

    def search(self, peer: str) -> float:
        """The loosest tolerance that is not too loose, to a factor of about 3."""
        power = float(FIRST[peer])
        while self.trial(peer, power) not in (None, math.inf) and power < -1:
            power += 0.5
        while self.trial(peer, power) is None and power > TIGHTEST:
            power -= 0.5
        return power

    def peer(self, name: str) -> str:
        power = self.search(name)
        repeats = self.bench.repeats if (self.trial(name, power) or math.inf) < LONG_SECONDS else 1
        seconds = statistics.median(self.trial(name, power, repeat) or math.inf for repeat in range(repeats))
        spent = f"over {self.bench.cap:.0f}" if math.isinf(seconds) else f"{seconds:.2f}"
        return f"{name} {spent} ({10 ** power:.0e})"

    def lariat(self) -> list[float]:
        """Warm and cold."""
        seconds, objectives = entrants.run_lariat(self.case, self.bench.data)
        if not self.arrives(objectives):
            raise RuntimeError(f"{self.case.name}: Lariat is not within {ACCURACY} of the optimum")
        return [statistics.median(entrants.run_warm(self.case, self.bench.data, self.bench.repeats)), seconds]

    def row(self) -> str:
        warm, cold = self.bench.kept(f"lariat/{self.case.name}", self.lariat)
        peers = ", ".join(self.peer(name) for name in self.case.peers.split())
        return f"| {self.case.name} | {warm:.2f} | {cold:.2f} | {peers} |"


def table(bench: Bench) -> str:
    head = ["| problem | Lariat, warm | cold | peers (tolerance) |", "|---|---|---|---|"]
    return "\n".join([*head, *(Contest(bench, case).row() for case in CASES), ""])
