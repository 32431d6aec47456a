"""A model's summary. Java computes every value; see the class Queries there."""
import json
import math
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from pyspark.sql import DataFrame

T = TypeVar("T")


class Round(NamedTuple):
    """One exchange between the driver and the partitions. ``gap`` is NaN where it was not computed."""

    number: int
    phase: str
    seconds: float
    objective: float
    gap: float
    nonzeros: int


def _number(value: float | None) -> float:
    """JSON has no NaN."""
    return math.nan if value is None else float(value)


def _metric(name: str, convert: Callable[[list[float]], T]) -> "cached_property[T]":
    return cached_property(lambda summary: convert(summary._values(name)))


def _scalar(name: str) -> "cached_property[float]":
    return _metric(name, lambda values: values[0])


def _frame(name: str) -> "cached_property[DataFrame]":
    return cached_property(lambda summary: summary._query(name))


def _column(name: str) -> "cached_property[str]":
    return cached_property(lambda summary: summary._model.getOrDefault(name))


class LariatSummary:
    """How far at most a model is from the optimum, and under MLlib's names its metrics on some rows."""

    def __init__(self, model: Any, rows: DataFrame | None) -> None:
        self._model = model
        self._rows = rows

    @property
    def objective(self) -> float:
        """The weighted mean loss plus the penalty."""
        return _number(self._certificate["objective"])

    @property
    def gap(self) -> float:
        """A bound on objective − optimum; NaN where ``regParam`` is 0, which has none."""
        return _number(self._certificate["gap"])

    @property
    def relativeGap(self) -> float:
        return _number(self._certificate["relativeGap"])

    @property
    def converged(self) -> bool:
        return bool(self._certificate["converged"])

    @property
    def regParam(self) -> float:
        """The strength that ``numFolds`` chose, or else the given one."""
        return _number(self._certificate["regParam"])

    @property
    def crossValidation(self) -> dict[str, list[float]]:
        """With ``numFolds``, by strength: regParam, loss, lossError, metric and metricError."""
        return {name: list(map(_number, values)) for name, values in self._certificate["crossValidation"].items()}

    @property
    def trace(self) -> list[Round]:
        return [Round(**{**line, "objective": _number(line["objective"]), "gap": _number(line["gap"])})
                for line in self._certificate["trace"]]

    @property
    def totalIterations(self) -> int:
        return len(self.trace)

    @property
    def objectiveHistory(self) -> list[float]:
        return [line.objective for line in self.trace if math.isfinite(line.objective)]

    predictions = _frame("predictions")
    featuresCol = _column("featuresCol")
    labelCol = _column("labelCol")
    predictionCol = _column("predictionCol")
    probabilityCol = _column("probabilityCol")
    numInstances = _metric("numInstances", lambda values: int(values[0]))

    residuals = _frame("residuals")
    devianceResiduals = _metric("devianceResiduals", list[float])
    degreesOfFreedom = _metric("degreesOfFreedom", lambda values: int(values[0]))
    rootMeanSquaredError = _scalar("rootMeanSquaredError")
    meanSquaredError = _scalar("meanSquaredError")
    meanAbsoluteError = _scalar("meanAbsoluteError")
    r2 = _scalar("r2")
    r2adj = _scalar("r2adj")
    explainedVariance = _scalar("explainedVariance")

    accuracy = _scalar("accuracy")
    weightedPrecision = _scalar("weightedPrecision")
    weightedRecall = _scalar("weightedRecall")
    weightedTruePositiveRate = _scalar("weightedTruePositiveRate")
    weightedFalsePositiveRate = _scalar("weightedFalsePositiveRate")
    labels = _metric("labels", list[float])
    precisionByLabel = _metric("precisionByLabel", list[float])
    recallByLabel = _metric("recallByLabel", list[float])
    truePositiveRateByLabel = _metric("truePositiveRateByLabel", list[float])
    falsePositiveRateByLabel = _metric("falsePositiveRateByLabel", list[float])

    areaUnderROC = _scalar("areaUnderROC")
    roc = _frame("roc")
    pr = _frame("pr")
    fMeasureByThreshold = _frame("fMeasureByThreshold")
    precisionByThreshold = _frame("precisionByThreshold")
    recallByThreshold = _frame("recallByThreshold")

    def fMeasureByLabel(self, beta: float = 1.0) -> list[float]:
        return self._values(f"fMeasureByLabel {float(beta)}")

    def weightedFMeasure(self, beta: float = 1.0) -> float:
        return self._values(f"weightedFMeasure {float(beta)}")[0]

    def __repr__(self) -> str:
        return (f"LariatSummary({'converged' if self.converged else 'NOT converged'}, "
                f"objective {self.objective:.10g}, gap {self.gap:.2g})")

    @cached_property
    def _certificate(self) -> dict[str, Any]:
        return dict(json.loads(self._model._value("certificate")))

    def _query(self, name: str) -> Any:
        if self._rows is None:
            raise RuntimeError("a loaded model has no training rows: use model.evaluate(frame)")
        return self._model._query(name, self._rows)

    def _values(self, name: str) -> list[float]:
        return list(self._query(name).collect()[0][0])
