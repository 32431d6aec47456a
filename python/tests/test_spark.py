"""The stages in PySpark. LARIAT_TEST_SPARK is "connect" to test through Spark Connect, or a version to insist on."""
import os
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

import numpy as np
import pyspark
import pytest
from conftest import Run
from problems import THREE, TWO, WEIGHTS, X, Y, close
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.classification import LogisticRegression, OneVsRest
from pyspark.ml.evaluation import RegressionEvaluator
from pyspark.ml.feature import VectorAssembler
from pyspark.ml.linalg import DenseMatrix, Vectors
from pyspark.ml.regression import LinearRegression
from pyspark.ml.tuning import CrossValidator
from pyspark.sql import DataFrame, SparkSession

from lariat.spark import LariatClassificationModel, LariatClassifier, LariatRegressionModel, LariatRegressor, jar

KIND = os.environ.get("LARIAT_TEST_SPARK", "")
CONNECT = KIND == "connect"
classic = pytest.mark.skipif(CONNECT, reason="needs the session's JVM")

#: Small, quick, and reachable from this machine alone.
SETTINGS = {"spark.ui.enabled": "false", "spark.ui.showConsoleProgress": "false", "spark.driver.host": "127.0.0.1",
            "spark.sql.shuffle.partitions": "1", "spark.sql.codegen.wholeStage": "false",
            "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"}
NET = {"regParam": 0.05, "elasticNetParam": 0.7, "weightCol": "w", "tol": 1e-11}


@contextmanager
def connect_server(folder: Path, *options: str) -> Iterator[str]:
    """Starts a server in a process of its own, on a free port, and gives its address."""
    home, log = Path(pyspark.__file__).parent, folder / "server.log"
    settings = {**SETTINGS, "spark.connect.grpc.binding.address": "127.0.0.1", "spark.connect.grpc.binding.port": 0}
    words = ["bash", str(home / "bin/spark-submit"), "--master", "local[1]", *options,
             *(f"--conf={key}={value}" for key, value in settings.items()),
             "--class", "org.apache.spark.sql.connect.service.SparkConnectServer"]
    with log.open("w") as output, subprocess.Popen(words, cwd=folder, env={**os.environ, "SPARK_HOME": str(home)},
                                                   stdout=output, stderr=output) as server:
        try:
            deadline = time.monotonic() + 600
            while not (started := re.search(r"Spark Connect server started at: \S+:(\d+)\s", log.read_text())):
                assert server.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.2)
            yield f"sc://127.0.0.1:{started[1]}"
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def spark(tmp_path_factory: pytest.TempPathFactory) -> Iterator[SparkSession]:
    folder = tmp_path_factory.mktemp("spark")
    if CONNECT:
        with connect_server(folder, "--jars", jar()) as address:
            with SparkSession.builder.remote(address).getOrCreate() as session:
                yield session
    else:
        settings = {**SETTINGS, "spark.jars": jar(), "spark.sql.warehouse.dir": str(folder)}
        with SparkSession.builder.master("local[1]").config(map=settings).getOrCreate() as session:
            assert session.version.startswith(KIND)
            yield session


@pytest.fixture(scope="module")
def rows(spark: SparkSession, tmp_path_factory: pytest.TempPathFactory) -> DataFrame:
    """From a file, so that no job waits for a Python worker."""
    file = tmp_path_factory.mktemp("rows") / "rows.csv"
    np.savetxt(file, np.column_stack([X, Y, TWO, THREE, WEIGHTS]), delimiter=",")
    names = [f"x{j}" for j in range(8)]
    table = spark.read.csv(str(file), ", ".join(f"{name} double" for name in [*names, "y", "label", "three", "w"]))
    return VectorAssembler(inputCols=names, outputCol="features").transform(table).cache()


@pytest.fixture(scope="module")
def classifier(rows: DataFrame) -> LariatClassificationModel:
    return LariatClassifier(**NET).fit(rows)


def column(frame: DataFrame, name: str = "prediction") -> np.ndarray:
    return np.array([row[0] for row in frame.select(name).collect()])


def test_the_classifier_and_its_summary_are_those_of_mllib(rows: DataFrame,
                                                           classifier: LariatClassificationModel) -> None:
    theirs = LogisticRegression(**NET).fit(rows)
    close(classifier.coefficients.toArray(), theirs.coefficients.toArray())
    close(classifier.intercept, theirs.intercept)
    close(column(classifier.transform(rows), "probability"), column(theirs.transform(rows), "probability"))
    close(classifier.predictProbability(Vectors.dense(X[0])), theirs.predictProbability(Vectors.dense(X[0])))
    assert (classifier.numFeatures, classifier.numClasses) == (8, 2)
    ours, expected = classifier.summary, theirs.summary
    for name in ["accuracy", "areaUnderROC", "weightedPrecision", "recallByLabel", "labels"]:
        close(getattr(ours, name), getattr(expected, name), 1e-9)
    close(ours.fMeasureByLabel(2), expected.fMeasureByLabel(2.0), 1e-9)
    close(column(ours.roc, "TPR"), column(expected.roc, "TPR"), 1e-9)
    assert ours.converged and ours.gap <= 1e-11 * ours.objective
    assert ours.objectiveHistory[-1] == pytest.approx(expected.objectiveHistory[-1])
    assert ours.trace[-1].nonzeros == theirs.coefficients.numNonzeros()


def test_the_regressor_and_its_summary_are_those_of_mllib(rows: DataFrame) -> None:
    ours, theirs = (stage(labelCol="y", **NET).fit(rows) for stage in (LariatRegressor, LinearRegression))
    close(ours.coefficients.toArray(), theirs.coefficients.toArray())
    for name in ["r2", "rootMeanSquaredError", "numInstances", "degreesOfFreedom", "devianceResiduals"]:
        close(getattr(ours.summary, name), getattr(theirs.summary, name))
    assert ours.summary.labelCol == theirs.summary.labelCol
    close(column(ours.evaluate(rows.limit(5)).residuals, "residuals"), (Y - column(theirs.transform(rows)))[:5])


def test_a_multinomial_is_that_of_mllib(rows: DataFrame) -> None:
    ours, theirs = (stage(labelCol="three", **NET).fit(rows) for stage in (LariatClassifier, LogisticRegression))
    close(ours.coefficientMatrix.toArray(), theirs.coefficientMatrix.toArray(), 1e-3)
    close(ours.interceptVector.toArray(), theirs.interceptVector.toArray(), 1e-3)


def test_every_type_of_parameter_reaches_the_fit(rows: DataFrame) -> None:
    stage = LariatRegressor(labelCol="y", elasticNetParam=1, seed=3, numFolds=2, numPartitions=1, fitIntercept=False,
                            options=["lambdaList=100,1000"], penaltyFactors=[0] + [1] * 7, gatherLimit=2**40,
                            featureGroups=[], upperBoundsOnCoefficients=DenseMatrix(1, 8, [0.5] * 8))
    model = stage.fit(rows)
    close(model.coefficients.toArray(), [0.5] + [0] * 7)
    assert model.intercept == 0
    assert model.summary.crossValidation["regParam"] == pytest.approx([1000, 100])


def test_threshold_and_thresholds_replace_each_other(rows: DataFrame, classifier: LariatClassificationModel) -> None:
    model = classifier.copy().setThresholds([1, 3])
    chances = column(model.transform(rows), "probability")[:, 1]
    assert model.getThreshold() == 0.75
    close(column(model.transform(rows)), chances > 0.75, 0)
    assert model.setThreshold(0.25).getThresholds() == [0.75, 0.25]
    close(column(model.transform(rows)), chances > 0.25, 0)


def test_a_missed_tolerance_is_a_warning(rows: DataFrame) -> None:
    with pytest.warns(RuntimeWarning, match="NOT converged"):
        LariatClassifier(**NET, maxIter=1).fit(rows)


def test_a_cross_validator_scores_as_with_mllib(rows: DataFrame) -> None:
    ours, theirs = (CrossValidator(estimator=stage, evaluator=RegressionEvaluator(labelCol="y"), numFolds=2, seed=1,
                                   estimatorParamMaps=[{stage.regParam: 0.1}, {stage.regParam: 100.0}]).fit(rows)
                    for stage in (LariatRegressor(labelCol="y", **NET), LinearRegression(labelCol="y", **NET)))
    close(ours.avgMetrics, theirs.avgMetrics)
    assert ours.bestModel.summary.regParam == ours.bestModel.getRegParam() == theirs.bestModel.getRegParam()


def test_one_vs_rest_passes_its_weights(rows: DataFrame) -> None:
    plain = {**NET, "weightCol": None}
    ours = OneVsRest(classifier=LariatClassifier(**plain), labelCol="three", weightCol="w").fit(rows)
    theirs = LogisticRegression(**NET).fit(rows.withColumn("label", (rows.three == 2).cast("double")))
    close(ours.models[2].coefficients.toArray(), theirs.coefficients.toArray())


def test_a_pipeline_saves_and_loads(rows: DataFrame, tmp_path: Path) -> None:
    pipeline = Pipeline(stages=[LariatClassifier(**NET, penaltyFactors=[2] * 8, threshold=0.3)])
    pipeline.save(str(tmp_path / "pipeline"))
    fitted = Pipeline.load(str(tmp_path / "pipeline")).fit(rows)
    fitted.save(str(tmp_path / "model"))
    loaded = PipelineModel.load(str(tmp_path / "model"))
    stage = loaded.stages[0]
    assert isinstance(stage, LariatClassificationModel) and not stage.hasSummary
    assert (stage.getThreshold(), stage.getPenaltyFactors()) == (0.3, [2] * 8)
    assert stage.summary.gap == fitted.stages[0].summary.gap
    close(column(loaded.transform(rows)), column(fitted.transform(rows)), 0)


@classic
def test_java_and_python_load_the_pipelines_of_each_other(spark: SparkSession, rows: DataFrame, tmp_path: Path) -> None:
    ml = spark._jvm.org.apache.spark.ml
    stages = spark.sparkContext._gateway.new_array(ml.PipelineStage, 1)
    stages[0] = spark._jvm.dev.lariat.ml.LariatRegressor().setLabelCol("y").setRegParam(0.1)
    in_java = ml.Pipeline().setStages(stages).fit(rows._jdf)
    in_java.save(str(tmp_path / "java"))
    PipelineModel.load(str(tmp_path / "java")).save(str(tmp_path / "python"))
    back = ml.PipelineModel.load(str(tmp_path / "python"))
    close(*(column(DataFrame(model.transform(rows._jdf), spark)) for model in (back, in_java)), 0)


@classic
def test_the_parameters_and_their_defaults_are_those_of_java(rows: DataFrame,
                                                             classifier: LariatClassificationModel) -> None:
    regressor = LariatRegressionModel(rows.sparkSession._jvm.dev.lariat.ml.LariatRegressionModel())
    for stage in (LariatRegressor(), LariatClassifier(), regressor, classifier):
        java = stage._java_obj
        declared = {param.name for param in stage.params if hasattr(type(stage), param.name)}
        assert declared == {param.name() for param in java.params()}
        for name in filter(stage.hasDefault, declared):
            default = java.getDefault(java.getParam(name)).get()
            expected = stage._defaultParamMap[stage.getParam(name)]
            assert (list(default) if expected == [] else default) == expected, name


@classic
def test_an_initial_model_is_the_start(rows: DataFrame, classifier: LariatClassificationModel) -> None:
    again = LariatClassifier(**{**NET, "tol": 1e-4}, maxIter=1).setInitialModel(classifier).fit(rows)
    close(again.coefficients.toArray(), classifier.coefficients.toArray())


@classic
def test_a_stage_and_an_estimator_open_the_models_of_each_other(rows: DataFrame, classifier: LariatClassificationModel,
                                                                tmp_path: Path) -> None:
    pytest.importorskip("sklearn")
    import lariat

    classifier.save(str(tmp_path / "stage"))
    close(lariat.load(tmp_path / "stage").predict_proba(X), column(classifier.transform(rows), "probability"), 1e-12)
    lasso = lariat.Lasso(0.1).fit(X, Y)
    lasso.save(tmp_path / "lasso")
    close(column(LariatRegressionModel.fromFolder(str(tmp_path / "lasso"), 8).transform(rows)), lasso.predict(X), 1e-12)


def test_an_unknown_parameter_is_refused(spark: SparkSession) -> None:
    with pytest.raises(TypeError, match="no parameter 'alpha'"):
        LariatRegressor(alpha=1)


@pytest.mark.slow
def test_a_session_without_the_jar_says_what_to_add(run: Run, tmp_path: Path) -> None:
    with connect_server(tmp_path) if CONNECT else nullcontext("local[1]") as address:
        done = run(sys.executable, "-c", f"""if True:
            from pyspark.sql import SparkSession
            from lariat.spark import LariatClassifier
            spark = SparkSession.builder.{"remote" if CONNECT else "master"}("{address}").config(
                map={{}} if {CONNECT} else {SETTINGS}).getOrCreate()
            LariatClassifier().fit(spark.range(1))""", status=1)
    assert "lacks Lariat's jar" in done.stderr and jar() in done.stderr
