"""The problems, their data in a form that loads at once, and the objective that judges every solver."""
import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from scipy import sparse, special

ACCURACY = 1e-6
# Ridge has no λmax, and takes that of this L1 ratio, as in glmnet and Lariat.
RIDGE_RATIO = 0.001


@dataclass(frozen=True)
class Problem:
    """Mean loss + λ · penalty at λ = depth · λmax. With several points, a path from λmax down to that λ.

    The peers stand in the order in which they are tried, the likely fastest first. With a group size, the penalty
    is the group lasso on consecutive columns.
    """
    name: str
    data: str
    loss: str
    peers: str
    depth: float = 0.01
    points: int = 1
    l1_ratio: float = 1
    group_size: int = 0
    intercept: bool = True
    set_aside: bool = False


# glum forms a dense Hessian, so it stays out of the widest problems.
LASSO = "skglm celer adelie glmnet scikit-learn"
LOGISTIC = "LIBLINEAR skglm celer adelie glmnet scikit-learn"
PATH = "glmnet adelie skglm glum"
PROBLEMS = [
    Problem("glosses-squared", "glosses", "squared", LASSO, intercept=False),
    Problem("glosses-logistic", "glosses", "logistic", LOGISTIC, intercept=False),
    Problem("fashion-squared", "fashion", "squared", "scikit-learn skglm celer adelie glmnet glum", intercept=False),
    Problem("fashion-logistic", "fashion", "logistic", "glum " + LOGISTIC, intercept=False),
    Problem("clicks-logistic", "clicks", "logistic", LOGISTIC, 0.001, intercept=False),
    Problem("leukemia-path", "leukemia", "logistic", PATH, points=100),
    Problem("leukemia-ridge-path", "leukemia", "logistic", PATH + " scikit-learn", points=100, l1_ratio=0),
    Problem("genotypes-path", "genotypes", "squared", "adelie glmnet celer skglm scikit-learn glum", points=100),
    Problem("genotypes-group-path", "genotypes", "squared", "adelie skglm celer", points=100, group_size=50),
    Problem("square-path", "square", "squared", "adelie glmnet scikit-learn", 1e-4, points=100),
    Problem("flights-logistic", "flights", "logistic", "LIBLINEAR " + PATH, 0.001, set_aside=True),
    Problem("visits-poisson-path", "visits", "poisson", PATH, 0.001, points=100, set_aside=True),
    Problem("snps-net-path", "snps", "logistic", PATH, 0.05, points=100, l1_ratio=0.5, set_aside=True),
]


@dataclass(frozen=True)
class Model:
    """An intercept and the non-zero coefficients, whose columns count from 0."""
    intercept: float
    columns: np.ndarray
    values: np.ndarray

    @staticmethod
    def of(intercept: float, coefficients: np.ndarray) -> "Model":
        columns = np.flatnonzero(coefficients)
        return Model(float(intercept), columns, coefficients[columns])


def read_models(numbers: np.ndarray, points: int) -> list[Model]:
    """From triples (point, column, value), in which the intercept has the column −1."""
    point, column, value = numbers.reshape(-1, 3).T
    parts = [(column[point == k].astype(np.int64), value[point == k]) for k in range(points)]
    return [Model(values[columns < 0].sum(), columns[columns >= 0], values[columns >= 0]) for columns, values in parts]


@dataclass(frozen=True)
class Instance:
    """A problem with its data. Classes are −1 and +1."""
    problem: Problem
    text: Path
    binary: Path
    matrix: sparse.csc_matrix
    labels: np.ndarray

    @staticmethod
    def load(problem: Problem, text: Path, binary: Path) -> "Instance":
        """Keeps the columns as raw arrays, which R reads too."""
        if not (binary / "shape.json").exists():
            from sklearn.datasets import load_svmlight_file
            rows, labels = load_svmlight_file(str(text), zero_based=False)
            columns = rows.tocsc()
            binary.mkdir(parents=True, exist_ok=True)
            columns.indptr.astype(np.int32).tofile(binary / "starts")
            columns.indices.astype(np.int32).tofile(binary / "rows")
            columns.data.tofile(binary / "values")
            labels.tofile(binary / "labels")
            (binary / "shape.json").write_text(json.dumps(columns.shape))
        parts = np.fromfile(binary / "values"), *(np.fromfile(binary / name, np.int32) for name in ("rows", "starts"))
        matrix = sparse.csc_matrix(parts, shape=json.loads((binary / "shape.json").read_text()))
        return Instance(problem, text, binary, matrix, np.fromfile(binary / "labels"))

    @property
    def dense(self) -> bool:
        return bool(self.matrix.nnz > 0.2 * np.prod(self.matrix.shape, dtype=float))

    @cached_property
    def lambda_max(self) -> float:
        problem = self.problem
        means = (self.labels + 1) / 2 if problem.loss == "logistic" else self.labels
        empty = means.mean() if problem.intercept else {"squared": 0, "logistic": 0.5, "poisson": 1}[problem.loss]
        gradient = self.matrix.T @ (empty - means) / len(means)
        if problem.group_size:
            return float(self.group_norms(np.arange(len(gradient)), gradient).max() / np.sqrt(problem.group_size))
        return float(np.abs(gradient).max() / (problem.l1_ratio or RIDGE_RATIO))

    def lambdas(self, count: int = 0) -> list[float]:
        """The problem's λ, or the way down to it from λmax in so many points."""
        count = count or self.problem.points
        return [self.lambda_max * self.problem.depth ** (1 - k / max(1, count - 1)) for k in reversed(range(count))]

    def group_norms(self, columns: np.ndarray, values: np.ndarray) -> np.ndarray:
        return np.sqrt(np.bincount(columns // self.problem.group_size, values ** 2))

    def objective(self, lambda_: float, model: Model) -> float:
        problem, labels, values = self.problem, self.labels, model.values
        scores = self.matrix[:, model.columns] @ values + model.intercept
        if problem.loss == "poisson":
            losses = special.kl_div(labels, np.exp(scores))
        else:
            losses = (labels - scores) ** 2 / 2 if problem.loss == "squared" else np.logaddexp(0, -labels * scores)
        penalty = problem.l1_ratio * np.abs(values).sum() + (1 - problem.l1_ratio) * (values @ values) / 2
        if problem.group_size:
            penalty = np.sqrt(problem.group_size) * self.group_norms(model.columns, values).sum()
        return float(losses.mean() + lambda_ * penalty)

    def objectives(self, models: list[Model]) -> list[float]:
        """Of the last models, which are those at the problem's own λ."""
        return [self.objective(*point) for point in zip(self.lambdas(), models[-self.problem.points:], strict=True)]
