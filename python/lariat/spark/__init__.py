"""Lariat's stages for PySpark. The session needs ``spark.jars`` set to ``jar()``."""
from importlib.util import find_spec

if find_spec("pyspark") is None:
    raise ModuleNotFoundError("lariat.spark needs PySpark: pip install pyspark", name="pyspark")

from .._home import jar
from ._stages import LariatClassificationModel, LariatClassifier, LariatRegressionModel, LariatRegressor
from ._summary import LariatSummary, Round

__all__ = ["LariatClassificationModel", "LariatClassifier", "LariatRegressionModel", "LariatRegressor",
           "LariatSummary", "Round", "jar"]
