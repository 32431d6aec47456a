"""The two estimators and their models, around the Java classes of the same names."""
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar

from pyspark.ml.classification import _JavaProbabilisticClassificationModel, _JavaProbabilisticClassifier
from pyspark.ml.linalg import DenseVector, Matrix, Vector
from pyspark.ml.param import Param, Params, TypeConverters
from pyspark.ml.param.shared import HasWeightCol
from pyspark.ml.regression import _JavaRegressionModel, _JavaRegressor
from pyspark.ml.util import JavaMLReadable, JavaMLWritable
from pyspark.ml.wrapper import JavaEstimator, JavaModel, JavaParams
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.utils import is_remote

from .._home import jar
from ._params import ClassifierParams, RegressorParams
from ._summary import LariatSummary

if TYPE_CHECKING:
    from typing_extensions import Self

#: PySpark takes a class's module for its Java package, so each stage gives this one as its own.
_PACKAGE = "dev.lariat.ml"

_BUILDER = '    SparkSession.builder.config("spark.jars", lariat.spark.jar()).getOrCreate()'

M = TypeVar("M", bound="_Model")


def _java_class(name: str) -> Any:
    """A class of the session's JVM, or a message that says what the session lacks."""
    from py4j.java_gateway import JavaClass
    from pyspark import SparkContext

    jvm: Any = SparkContext._jvm
    if SparkContext._active_spark_context is None:
        raise RuntimeError(f"{name} needs a SparkSession. Start one first:\n{_BUILDER}")
    found = getattr(jvm.dev.lariat.ml, name)
    if not isinstance(found, JavaClass):
        raise RuntimeError(f"This SparkSession lacks Lariat's jar. Restart Python, and create the session with:\n"
                           f"{_BUILDER}\nOr give spark-submit or pyspark: --jars {jar()}")
    return found


@contextmanager
def _known_to_server() -> Iterator[None]:
    try:
        yield
    except Exception as failure:
        if "CONNECT_ML.UNSUPPORTED" in str(failure) and _PACKAGE in str(failure):
            raise RuntimeError("The Spark Connect server lacks Lariat's jar. Start the server with --jars lariat.jar, "
                               f"which on this machine is {jar()}") from failure
        raise


def _require_classic(method: str, instead: str) -> None:
    if is_remote():
        raise NotImplementedError(f"Spark Connect does not pass {method} on. {instead}")


class _Stage(JavaParams, JavaMLWritable, JavaMLReadable[Any]):
    @classmethod
    def read(cls) -> Any:
        if not is_remote():
            _java_class(cls.__name__)
        return super().read()

    @classmethod
    def load(cls, path: str) -> "Self":
        with _known_to_server():
            stage: Self = super().load(path)
        return stage

    def _transfer_params_to_java(self) -> None:
        """Unlike PySpark's, it leaves Java its own defaults, and passes on that a parameter was cleared."""
        java: Any = self._java_obj
        for param in self.params:
            if self.isSet(param):
                java.set(self._make_java_param_pair(param, self.getOrDefault(param)))
            elif param.name in ("threshold", "thresholds"):
                java.clear(java.getParam(param.name))

    def clear(self, param: "Param[Any]") -> None:
        # Through Spark Connect, PySpark's own does nothing.
        (Params.clear if is_remote() else JavaParams.clear)(self, param)


class _Estimator(_Stage, JavaEstimator[M]):
    def _attach(self, name: str) -> None:
        if is_remote():
            self._java_obj = self._new_java_obj(f"{_PACKAGE}.{name}")
        else:
            java = self._java_obj = _java_class(name)(self.uid)
            self._setDefault(gatherLimit=java.getOrDefault(java.getParam("gatherLimit")))

    def setInitialModel(self, model: "_Model") -> "Self":
        """Starts the next fits from this model. It is no parameter, so it is not saved."""
        _require_classic("setInitialModel", "Save the model, and set options=['warmStart=FOLDER'].")
        java: Any = self._java_obj
        java.setInitialModel(model._java_obj)
        return self

    def _fit(self, dataset: DataFrame) -> M:
        with _known_to_server():
            model = super()._fit(dataset)
        model._training = dataset
        if not model.summary.converged:
            warnings.warn(f"The fit stopped before tol was met: {model.summary}", RuntimeWarning, stacklevel=3)
        return model


class _Model(_Stage, JavaModel):
    query = Param(Params._dummy(), "query", "for PySpark: what transform returns in place of rows",
                  TypeConverters.toString)

    _training: DataFrame | None = None

    @classmethod
    def fromFolder(cls, folder: str, numFeatures: int, firstId: int = 1) -> "Self":
        """Reads a model of the command line or of an estimator's ``save``. Position 0 is its feature ``firstId``."""
        _require_classic("fromFolder", "Call it in a classic session, save the stage, and load that.")
        model: Self = JavaParams._from_java(_java_class(cls.__name__).fromFolder(folder, numFeatures, firstId))
        return model

    @property
    def coefficients(self) -> Vector:
        """In the features' own units; a sparse vector where that is smaller."""
        vector: Vector = self._value("coefficients")
        return vector

    @property
    def intercept(self) -> float:
        intercept, *others = self._value("intercepts")
        if others:
            raise ValueError("this model has an intercept for each class: use interceptVector")
        return float(intercept)

    @property
    def hasSummary(self) -> bool:
        """Whether the summary has the training rows, which a loaded model's has not."""
        return self._training is not None

    @property
    def summary(self) -> LariatSummary:
        """The duality gap, the trace of the fit, and the metrics on the training rows."""
        return LariatSummary(self, self._training)

    def evaluate(self, dataset: DataFrame) -> LariatSummary:
        """The summary, with its metrics on these rows."""
        return LariatSummary(self, dataset)

    def _query(self, name: str, rows: DataFrame) -> DataFrame:
        return self.transform(rows, {self.query: name})

    def _value(self, name: str) -> Any:
        session = SparkSession.active() if self._training is None else self._training.sparkSession
        return self._query(name, session.range(0)).collect()[0][0]


class LariatRegressionModel(_Model, RegressorParams, _JavaRegressionModel[Vector], HasWeightCol):
    """What LariatRegressor fits."""

    __module__ = _PACKAGE

    @property
    def scale(self) -> float:
        """1, since no loss here fits a scale as MLlib's Huber does."""
        return 1.0


class LariatClassificationModel(_Model, ClassifierParams, _JavaProbabilisticClassificationModel[Vector], HasWeightCol):
    """What LariatClassifier fits."""

    __module__ = _PACKAGE

    @property
    def coefficientMatrix(self) -> Matrix:
        """A row for each class, or for a binomial model one row."""
        matrix: Matrix = self._value("coefficientMatrix")
        return matrix

    @property
    def interceptVector(self) -> Vector:
        return DenseVector(self._value("intercepts"))


class LariatRegressor(_Estimator[LariatRegressionModel], RegressorParams, _JavaRegressor[LariatRegressionModel],
                      HasWeightCol):
    """In the place of MLlib's LinearRegression. It takes any of its parameters by name; see ``explainParams()``."""

    __module__ = _PACKAGE

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._attach("LariatRegressor")
        self.setParams(**params)

    def _create_model(self, java_model: Any) -> LariatRegressionModel:
        return LariatRegressionModel(java_model)


class LariatClassifier(_Estimator[LariatClassificationModel], ClassifierParams,
                       _JavaProbabilisticClassifier[LariatClassificationModel], HasWeightCol):
    """In the place of MLlib's LogisticRegression. It takes any of its parameters by name; see ``explainParams()``."""

    __module__ = _PACKAGE

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._attach("LariatClassifier")
        self.setParams(**params)

    def _create_model(self, java_model: Any) -> LariatClassificationModel:
        return LariatClassificationModel(java_model)
