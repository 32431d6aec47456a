"""The stages' parameters, as docs/spark-ml.md describes them. Java checks the values and applies the defaults."""
from collections.abc import Callable
from typing import Any, Protocol, TypeVar

from pyspark.ml.param import Param, Params, TypeConverters

T = TypeVar("T")
S = TypeVar("S")
Out = TypeVar("Out", covariant=True)
In = TypeVar("In", contravariant=True)


class Getter(Protocol[Out]):
    def __get__(self, stage: object, owner: object = None) -> Callable[[], Out]: ...


class Setter(Protocol[In]):
    def __get__(self, stage: S, owner: object = None) -> Callable[[In], S]: ...


#: By name. Through Spark Connect there is no Java object to ask, so the getters need this copy; a test compares it.
DEFAULTS: dict[str, Any] = {}


def _declare(name: str, convert: Callable[[Any], T], default: object,
             doc: str) -> "tuple[Param[T], Getter[T], Setter[T]]":
    """A parameter with its two methods."""
    def get(self: Any) -> Any:
        return self.getOrDefault(name)

    def set(self: Any, value: Any) -> Any:
        if default == [] and convert(value) == []:
            # Spark Connect cannot send an empty list.
            self.clear(self.getParam(name))
            return self
        return self._set(**{name: value})

    get.__doc__ = set.__doc__ = doc
    if default is not None:
        DEFAULTS[name] = default
    methods: Any = (get, set)
    return Param(Params._dummy(), name, doc, convert), methods[0], methods[1]


_float, _int, _flag, _text = (TypeConverters.toFloat, TypeConverters.toInt, TypeConverters.toBoolean,
                              TypeConverters.toString)
_IGNORED = "accepted as in MLlib, without effect"


class LariatParams(Params):
    """A stage lists HasWeightCol after PySpark's model class, since its constructor would not pass the model on."""

    regParam, getRegParam, setRegParam = _declare("regParam", _float, 0.0, "strength of the penalty")
    elasticNetParam, getElasticNetParam, setElasticNetParam = _declare(
        "elasticNetParam", _float, 0.0, "share of the L1 term: the lasso at 1, ridge at 0")
    fitIntercept, getFitIntercept, setFitIntercept = _declare(
        "fitIntercept", _flag, True, "whether to fit an unpenalised intercept")
    standardization, getStandardization, setStandardization = _declare(
        "standardization", _flag, True, "whether to penalise the coefficients of standardised features")
    tol, getTol, setTol = _declare(
        "tol", _float, 1e-6, "stop when the duality gap is at most this share of the objective")
    maxIter, getMaxIter, setMaxIter = _declare("maxIter", _int, 2**31 - 1, "most rounds")
    numPartitions, getNumPartitions, setNumPartitions = _declare(
        "numPartitions", _int, 0, "column partitions, or 0 to choose them")
    gatherLimit, getGatherLimit, setGatherLimit = _declare(
        "gatherLimit", _int, None, "largest working set, in bytes, that the driver may finish alone")
    seed, getSeed, setSeed = _declare("seed", _int, 1, "seed of the random choices")
    loss, getLoss, setLoss = _declare("loss", _text, None, "the loss, by its name on the command line")
    offsetCol, getOffsetCol, setOffsetCol = _declare(
        "offsetCol", _text, "", "column added to the scores; empty for none")
    penaltyFactors, getPenaltyFactors, setPenaltyFactors = _declare(
        "penaltyFactors", TypeConverters.toListFloat, [], "a factor on each feature's penalty; empty for all 1")
    featureGroups, getFeatureGroups, setFeatureGroups = _declare(
        "featureGroups", TypeConverters.toListInt, [], "each feature's group, for the group lasso; empty for none")
    numFolds, getNumFolds, setNumFolds = _declare(
        "numFolds", _int, 0, "folds that choose regParam, or 0 to take it as given")
    foldByCol, getFoldByCol, setFoldByCol = _declare(
        "foldByCol", _text, "", "column whose equal values share a fold; empty for none")
    options, getOptions, setOptions = _declare(
        "options", TypeConverters.toListString, [], "further settings, each as key=value")
    lowerBoundsOnCoefficients, getLowerBoundsOnCoefficients, setLowerBoundsOnCoefficients = _declare(
        "lowerBoundsOnCoefficients", TypeConverters.toMatrix, None, "lower bounds on the coefficients")
    upperBoundsOnCoefficients, getUpperBoundsOnCoefficients, setUpperBoundsOnCoefficients = _declare(
        "upperBoundsOnCoefficients", TypeConverters.toMatrix, None, "upper bounds on the coefficients")
    lowerBoundsOnIntercepts, getLowerBoundsOnIntercepts, setLowerBoundsOnIntercepts = _declare(
        "lowerBoundsOnIntercepts", TypeConverters.toVector, None, "lower bounds on the intercepts")
    upperBoundsOnIntercepts, getUpperBoundsOnIntercepts, setUpperBoundsOnIntercepts = _declare(
        "upperBoundsOnIntercepts", TypeConverters.toVector, None, "upper bounds on the intercepts")
    aggregationDepth, getAggregationDepth, setAggregationDepth = _declare("aggregationDepth", _int, 2, _IGNORED)
    maxBlockSizeInMB, getMaxBlockSizeInMB, setMaxBlockSizeInMB = _declare("maxBlockSizeInMB", _float, 0.0, _IGNORED)
    setWeightCol = _declare("weightCol", _text, None, "column of row weights")[2]

    _LOSS: str

    def __init__(self, *java_model: Any) -> None:
        super().__init__(*java_model)
        self._setDefault(loss=self._LOSS, **{name: value for name, value in DEFAULTS.items() if self.hasParam(name)})

    def setParams(self: S, **values: Any) -> S:
        """Sets parameters by name. None is passed over."""
        stage: Any = self
        for name, value in values.items():
            if not isinstance(getattr(stage, name, None), Param):
                raise TypeError(f"{type(self).__name__} has no parameter {name!r}")
            if value is not None:
                getattr(stage, f"set{name[0].upper()}{name[1:]}")(value)
        return self


class RegressorParams(LariatParams):
    _LOSS = "squaredError"

    solver, getSolver, setSolver = _declare(
        "solver", _text, "auto", "the MLlib solver whose objective to match: auto, normal or l-bfgs")
    epsilon, getEpsilon, setEpsilon = _declare("epsilon", _float, 1.35, _IGNORED)
    eventCol, getEventCol, setEventCol = _declare(
        "eventCol", _text, "", "for the loss cox: column of events; empty if no row is censored")
    strataCol, getStrataCol, setStrataCol = _declare(
        "strataCol", _text, "", "for the loss cox: column of strata; empty for none")


class ClassifierParams(LariatParams):
    _LOSS = "logistic"

    family, getFamily, setFamily = _declare("family", _text, "auto", "auto, binomial or multinomial")
    threshold = _declare("threshold", _float, 0.5, "predict class 1 where its probability is above this")[0]

    def setThreshold(self: S, value: float) -> S:
        """Replaces any ``thresholds``."""
        return _replace(self, "thresholds", threshold=value)

    def setThresholds(self: S, value: list[float]) -> S:
        """Replaces any ``threshold``."""
        return _replace(self, "threshold", thresholds=value)

    def getThreshold(self) -> float:
        """As in MLlib, it follows from two ``thresholds`` where those are set."""
        if not self.isSet("thresholds"):
            return self.getOrDefault(self.threshold)
        both: list[float] = self.getOrDefault("thresholds")
        if len(both) != 2:
            raise ValueError(f"getThreshold is for two classes, but there are {len(both)} thresholds")
        return both[1] / sum(both)

    def getThresholds(self) -> list[float]:
        """And the other way round."""
        if self.isSet("thresholds") or not self.isSet("threshold"):
            return list(self.getOrDefault("thresholds"))
        return [1 - self.getThreshold(), self.getThreshold()]


def _replace(stage: S, old: str, **new: Any) -> S:
    params: Any = stage
    Params.clear(params._set(**new), params.getParam(old))
    return stage
