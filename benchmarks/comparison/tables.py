"""The benchmark's Markdown tables."""
import statistics
from dataclasses import replace

from comparison import lariat
from comparison.lariat import Run
from comparison.peers import FIRST, Trial
from comparison.problems import PROBLEMS
from comparison.race import Bench, Race


def table(title: str, header: list[str], rows: list[list[str]]) -> str:
    lines = ["| " + " | ".join(cells) + " |" for cells in [header, ["---"] * len(header), *rows]]
    return "\n".join([f"### {title}", "", *lines, ""])


def figure(seconds: float) -> str:
    return f"{seconds:.3f}" if seconds < 0.1 else f"{seconds:.2f}" if seconds < 10 else f"{seconds:.1f}"


def solved(run: Run) -> str:
    return figure(run.seconds) + ("" if run.model["converged"] else " (not converged)")


def fastest(race: Race) -> tuple[str, float]:
    """The fastest peer and its seconds. If none arrived, those are the least that any was allowed."""
    if not race.timed:
        return "none", min(trial.limit for trial in race.trials.values())
    return min(race.timed.items(), key=lambda entry: entry[1])


def solve(races: list[Race]) -> str:
    rows, leads = [], []
    for race in races:
        peer, seconds = fastest(race)
        over = "" if race.timed else "over "
        leads.append((seconds / race.warm[-1], seconds / race.cold))
        rows.append([race.problem.name + " †" * race.problem.set_aside, *map(figure, race.warm), figure(race.cold),
                     figure(race.command), peer, over + figure(seconds), *(f"{over}{lead:.1f}" for lead in leads[-1])])
    rows.append(["geometric mean", *[""] * 6, *(f"{statistics.geometric_mean(each):.1f}" for each in zip(*leads))])
    return table("Seconds", ["problem", "warm, 1 thread", "warm", "cold", "whole command", "best peer", "its seconds",
                             "lead, warm", "lead, cold"], rows)


def outcome(trial: Trial | None) -> str:
    if trial is None:
        return ""
    if trial.arrived:
        return f"{figure(trial.seconds)} ({trial.tolerance:.0e})"
    return f"> {trial.limit:.1f}"


def search(races: list[Race]) -> str:
    rows = [[race.problem.name, *(outcome(race.trials.get(peer)) for peer in FIRST)] for race in races]
    return table("Each peer's seconds in the search, with its tolerance", ["problem", *FIRST], rows)


def deep(bench: Bench) -> str:
    rows = []
    for problem in PROBLEMS[:2]:
        run = lariat.cold(bench.load(replace(problem, depth=problem.depth / 10)))
        rows.append([problem.name, solved(run), f"{run.model['nonzeros']:,}"])
    return table("Seconds at λmax/1000", ["problem", "cold", "non-zeros"], rows)


def rounds(bench: Bench) -> str:
    rows = []
    for options in ("--partitions 8", "--partitions 8 --gather-limit 0", "--partitions 64 --gather-limit 0"):
        run = lariat.cold(bench.load(PROBLEMS[0]), *options.split())
        rows.append([f"`{options}`", str(run.model["rounds"]), solved(run)])
    return table(f"Rounds for {PROBLEMS[0].name}", ["options", "rounds", "seconds"], rows)


def memory(bench: Bench) -> str:
    runs = {problem.name: lariat.cold(bench.load(problem), heap="768m") for problem in PROBLEMS[:2]}
    return table("Seconds in a heap of 768 MB", ["problem", "solve", "whole command"],
                 [[name, solved(run), figure(run.command_seconds)] for name, run in runs.items()])
