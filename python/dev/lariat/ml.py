"""The stages under their names in Java, which PySpark imports when it loads a saved pipeline."""
from lariat.spark import LariatClassificationModel, LariatClassifier, LariatRegressionModel, LariatRegressor

__all__ = ["LariatClassificationModel", "LariatClassifier", "LariatRegressionModel", "LariatRegressor"]
