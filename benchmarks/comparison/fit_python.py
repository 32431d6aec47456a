"""The peers that Python calls. Each function puts the data into the peer's own layout, and returns the fit to time."""
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from comparison.problems import Instance, Model

Fit = Callable[[], list[Model]]
MANY = 10**6


@dataclass(frozen=True)
class Task:
    instance: Instance
    setting: str
    tolerance: float
    lambdas: list[float]

    def columns(self) -> Any:
        matrix = self.instance.matrix
        return matrix.toarray(order="F") if "dense" in self.setting else matrix

    def means(self) -> np.ndarray:
        """The labels, with classes as 0 and 1."""
        labels = self.instance.labels
        return (labels + 1) / 2 if self.instance.problem.loss == "logistic" else labels

    def centred(self) -> tuple[Any, np.ndarray, Callable[[np.ndarray], list[Model]]]:
        """For a path function without an intercept: columns, labels, and the models from its rows of coefficients."""
        data, labels = self.columns(), self.instance.labels
        if not self.instance.problem.intercept:
            return data, labels, lambda rows: [Model.of(0, row) for row in rows]
        means, mean = data.mean(axis=0), labels.mean()
        return (np.asfortranarray(data - means), labels - mean,
                lambda rows: [Model.of(mean - means @ row, row) for row in rows])


def liblinear(task: Task) -> Fit:
    from liblinear import liblinearutil
    matrix, labels, intercept = task.instance.matrix, task.instance.labels, task.instance.problem.intercept
    data = liblinearutil.problem(labels, matrix.tocsr(), bias=1 if intercept else -1)
    options = f"-s 6 -c {1 / (task.lambdas[0] * len(labels))!r} -e {task.tolerance!r} -q" + " -B 1 -R" * intercept

    def fit() -> list[Model]:
        model = liblinearutil.train(data, liblinearutil.parameter(options))
        weights = np.ctypeslib.as_array(model.w, (matrix.shape[1] + intercept,)) * model.get_labels()[0]
        return [Model.of(weights[-1] * intercept, weights[:matrix.shape[1]])]
    return fit


def scikit_learn(task: Task) -> Fit:
    from sklearn import linear_model
    problem = task.instance.problem
    if problem.loss == "squared":
        data, labels, models = task.centred()
        gram = "Gram" in task.setting

        def path() -> list[Model]:
            products = {"precompute": data.T @ data, "Xy": data.T @ labels} if gram else {"precompute": False}
            return models(linear_model.lasso_path(data, labels, alphas=task.lambdas, tol=task.tolerance, max_iter=MANY,
                                                  copy_X=False, check_input=False, **products)[1].T)
        return path
    rows = task.columns() if "dense" in task.setting else task.instance.matrix.tocsr()

    def logistic() -> list[Model]:
        model = linear_model.LogisticRegression(
            l1_ratio=problem.l1_ratio, fit_intercept=problem.intercept, solver=task.setting.split(", ")[-1],
            tol=task.tolerance, max_iter=MANY, random_state=1, warm_start=True)
        fits = (model.set_params(C=1 / (lambda_ * rows.shape[0])).fit(rows, task.instance.labels)
                for lambda_ in task.lambdas)
        return [Model.of(np.sum(fit.intercept_), fit.coef_[0]) for fit in fits]
    return logistic


def celer(task: Task) -> Fit:
    from celer import celer_path
    problem = task.instance.problem
    data, labels, models = task.centred()
    kind, factor = ("logreg", len(labels)) if problem.loss == "logistic" else ("lasso", 1.0)
    if problem.group_size:
        kind, factor = "grouplasso", np.sqrt(problem.group_size)
    return lambda: models(celer_path(data, labels, kind, alphas=factor * np.array(task.lambdas), tol=task.tolerance,
                                     groups=problem.group_size or None, max_iter=1000, prune=1, p0=100,
                                     use_PN=kind == "logreg")[1].T)


def skglm(task: Task) -> Fit:
    from skglm import datafits, penalties, solvers
    from skglm.utils.data import grp_converter
    problem, data, labels = task.instance.problem, task.columns(), task.instance.labels
    width = data.shape[1]
    options = {"tol": task.tolerance, "max_iter": 1000, "fit_intercept": problem.intercept}
    if problem.group_size:
        members, starts = grp_converter(problem.group_size, width)
        weights = np.full(len(starts) - 1, np.sqrt(problem.group_size))
        solver, loss = solvers.GroupBCD(**options, max_epochs=1000), datafits.QuadraticGroup(starts, members)
    elif problem.loss == "squared":
        solver, loss = solvers.AndersonCD(**options), datafits.Quadratic()
    else:
        solver = solvers.ProxNewton(**options)
        loss = datafits.Logistic() if problem.loss == "logistic" else datafits.Poisson()

    def fit() -> list[Model]:
        x, scores, models = np.zeros(width + problem.intercept), np.zeros(len(labels)), []
        for lambda_ in task.lambdas:
            penalty = (penalties.WeightedGroupL2(lambda_, weights, starts, members) if problem.group_size
                       else penalties.L1_plus_L2(lambda_, float(problem.l1_ratio)))
            x = solver.solve(data, labels, loss, penalty, x, scores)[0]
            models.append(Model.of(x[-1] * problem.intercept, x[:width]))
            scores = data[:, models[-1].columns] @ models[-1].values + models[-1].intercept
        return models
    return fit


def adelie(task: Task) -> Fit:
    import adelie as ad
    problem, columns = task.instance.problem, task.columns()
    threads = 2 if "2 threads" in task.setting else 1
    data = (ad.matrix.dense if "dense" in task.setting else ad.matrix.sparse)(columns, n_threads=threads)
    family = {"squared": ad.glm.gaussian, "logistic": ad.glm.binomial, "poisson": ad.glm.poisson}[problem.loss]
    groups = np.arange(0, columns.shape[1], problem.group_size or 1)

    def fit() -> list[Model]:
        state = ad.grpnet(data, family(task.means()), groups=groups, alpha=problem.l1_ratio, tol=task.tolerance,
                          irls_tol=task.tolerance, lmda_path=np.array(task.lambdas), intercept=problem.intercept,
                          early_exit=False, max_iters=100 * MANY, n_threads=threads, progress_bar=False)
        return [Model(intercept, row.indices, row.data) for intercept, row in zip(state.intercepts, state.betas)]
    return fit


def glum(task: Task) -> Fit:
    from glum import GeneralizedLinearRegressor
    problem, data = task.instance.problem, task.columns()
    family = {"squared": "normal", "logistic": "binomial", "poisson": "poisson"}[problem.loss]

    def fit() -> list[Model]:
        model = GeneralizedLinearRegressor(
            family=family, alpha=task.lambdas, alpha_search=True, l1_ratio=problem.l1_ratio, max_iter=1000,
            fit_intercept=problem.intercept, gradient_tol=task.tolerance).fit(data, task.means())
        intercepts = np.broadcast_to(model.intercept_path_, len(task.lambdas))
        return [Model.of(*point) for point in zip(intercepts, model.coef_path_)]
    return fit


PEERS: dict[str, Callable[[Task], Fit]] = {
    "LIBLINEAR": liblinear, "scikit-learn": scikit_learn, "celer": celer, "skglm": skglm, "adelie": adelie,
    "glum": glum}


def prepare(peer: str, task: Task) -> Fit:
    warnings.simplefilter("ignore")
    return PEERS[peer](task)
