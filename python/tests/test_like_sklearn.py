"""The five estimators that take the place of scikit-learn's give its answers."""
import inspect

import numpy as np
import pandas as pd
import pytest
from problems import NAMES, THREE, TWO, WEIGHTS, X, Y, close
from scipy import sparse
from sklearn import linear_model
from sklearn.base import BaseEstimator
from sklearn.exceptions import ConvergenceWarning, NotFittedError
from sklearn.model_selection import GroupKFold, TimeSeriesSplit
from sklearn.utils.estimator_checks import check_dataframe_column_names_consistency, check_estimator

import lariat

TIGHT = {"tol": 1e-12, "max_iter": 100_000}


def both(name: str, **parameters: object) -> tuple[BaseEstimator, BaseEstimator]:
    return getattr(lariat, name)(**parameters, tol=1e-11), getattr(linear_model, name)(**parameters, **TIGHT)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("estimator", [
    lariat.Lasso(), lariat.ElasticNet(), lariat.LogisticRegression(), lariat.Regressor(), lariat.Classifier(),
    lariat.Cox(), lariat.LassoCV(alphas=4), lariat.ElasticNetCV(alphas=4),
    pytest.param(lariat.LassoCV(), marks=pytest.mark.slow)], ids=repr)
def test_passes_the_checks_of_scikit_learn(estimator: BaseEstimator) -> None:
    check_estimator(estimator)
    check_dataframe_column_names_consistency(type(estimator).__name__, estimator)


@pytest.mark.parametrize("name", ["Lasso", "ElasticNet", "LassoCV", "ElasticNetCV", "LogisticRegression"])
def test_takes_every_parameter_with_its_default_but_for_the_stopping_rule(name: str) -> None:
    ours, theirs = (inspect.signature(getattr(package, name)).parameters for package in (lariat, linear_model))
    for key, parameter in theirs.items():
        assert ours[key].kind == parameter.kind
        assert key in ("tol", "max_iter", "precompute") or ours[key].default == parameter.default


@pytest.mark.parametrize("name, parameters", [
    ("Lasso", {"alpha": 0.1}), ("Lasso", {"alpha": 0.1, "positive": True, "fit_intercept": False}),
    ("ElasticNet", {"alpha": 0.2, "l1_ratio": 0.3})])
@pytest.mark.parametrize("y", [Y, Y[:, None], np.column_stack([Y, TWO])], ids=["vector", "column", "two targets"])
def test_least_squares_agree(name: str, parameters: dict[str, object], y: np.ndarray) -> None:
    ours, theirs = (model.fit(X, y, WEIGHTS) for model in both(name, **parameters))
    close(ours.coef_, theirs.coef_)
    close(ours.predict(X), theirs.predict(X))


def test_the_gap_bounds_the_distance_to_the_optimum_of_scikit_learn() -> None:
    def objective(model: BaseEstimator) -> float:
        return np.mean((Y - model.predict(X)) ** 2) / 2 + 0.05 * np.abs(model.coef_).sum()

    with pytest.warns(ConvergenceWarning, match="max_iter.*above the optimum"):
        rough = lariat.Lasso(0.05, max_iter=1).fit(X, Y)
    assert not rough.converged_
    assert rough.objective_ == pytest.approx(objective(rough))
    assert 0 < objective(rough) - objective(linear_model.Lasso(0.05, **TIGHT).fit(X, Y)) <= rough.dual_gap_


@pytest.mark.parametrize("name, parameters", [
    ("LassoCV", {"alphas": 12}), ("LassoCV", {"alphas": [0.01, 1, 0.1], "cv": TimeSeriesSplit(3)}),
    ("ElasticNetCV", {"alphas": 6, "l1_ratio": [0.2, 0.9], "eps": 0.01, "cv": 3})])
def test_cross_validation_agrees(name: str, parameters: dict[str, object]) -> None:
    ours, theirs = (model.fit(X, Y, WEIGHTS) for model in both(name, **parameters))
    for attribute in ["alphas_", "mse_path_", "alpha_", "coef_", "intercept_"] + ["l1_ratio_"] * (name != "LassoCV"):
        close(getattr(ours, attribute), getattr(theirs, attribute))


def test_groups_reach_the_splitter() -> None:
    groups = np.arange(90) % 7
    ours = lariat.LassoCV(alphas=4, cv=GroupKFold(3), tol=1e-11).fit(X, Y, groups=groups)
    theirs = linear_model.LassoCV(alphas=4, cv=list(GroupKFold(3).split(X, Y, groups)), **TIGHT).fit(X, Y)
    close(ours.mse_path_, theirs.mse_path_)


@pytest.mark.parametrize("y", [
    TWO, TWO == 1, np.array(["a", "B"])[TWO], np.array([2, 10, -3])[THREE], np.array(["b", "C", "10"])[THREE]],
    ids=["two", "truth", "two words", "three", "three words"])
@pytest.mark.parametrize("parameters", [
    {"C": 0.3, "class_weight": "balanced"}, {"C": 0.1, "l1_ratio": 0.8, "solver": "saga", "random_state": 0}])
def test_logistic_regression_agrees(y: np.ndarray, parameters: dict[str, object]) -> None:
    ours, theirs = (model.fit(X, y, WEIGHTS) for model in both("LogisticRegression", **parameters))
    assert ours.classes_.tolist() == theirs.classes_.tolist()
    close(ours.coef_, theirs.coef_, 1e-3)
    close(ours.predict_proba(X), theirs.predict_proba(X), 1e-3)


def test_penalty_is_the_older_spelling_of_l1_ratio() -> None:
    close(lariat.LogisticRegression("l1").fit(X, TWO).coef_, lariat.LogisticRegression(l1_ratio=1).fit(X, TWO).coef_, 0)
    close(lariat.LogisticRegression(None, tol=1e-9).fit(X, TWO).coef_,
          linear_model.LogisticRegression(C=1e12, **TIGHT).fit(X, TWO).coef_, 1e-3)
    with pytest.warns(UserWarning, match="penalises the intercept"):
        lariat.LogisticRegression(solver="liblinear").fit(X, TWO)


def test_every_kind_of_matrix_gives_the_same_model_and_stays_as_it_was() -> None:
    entries = sparse.csr_array(X)
    halves = sparse.csr_array((np.repeat(entries.data / 2, 2), np.repeat(entries.indices, 2), 2 * entries.indptr))
    expected = lariat.Lasso(0.1, tol=1e-11).fit(X, Y).coef_
    for matrix in [np.asfortranarray(X), np.repeat(X, 2, axis=1)[:, ::2], X.tolist(), entries, halves,
                   sparse.csc_matrix(X), sparse.coo_array(X), pd.DataFrame(X, columns=NAMES)]:
        close(lariat.Lasso(0.1, tol=1e-11).fit(matrix, Y).coef_, expected, 1e-5)
    assert halves.nnz == 2 * entries.nnz


def test_two_billion_columns_cost_no_memory() -> None:
    narrow = sparse.csr_array(X)
    wide = sparse.csr_array((narrow.data, narrow.indices * 250_000_000, narrow.indptr), shape=(90, 2 * 10**9))
    model = lariat.Lasso(0.1, tol=1e-11).fit(wide, Y)
    assert sparse.issparse(model.coef_)
    close(model.predict(wide), lariat.Lasso(0.1, tol=1e-11).fit(X, Y).predict(X))


def test_a_warm_start_begins_at_the_last_model() -> None:
    model = lariat.Lasso(0.05, tol=1e-9, warm_start=True).fit(X, Y)
    assert model.set_params(tol=1e-4, max_iter=1).fit(X, Y).converged_


@pytest.mark.parametrize("estimator, message", [
    (lariat.Lasso(-1), "^alpha must not be negative"), (lariat.Lasso(None), "^alpha needs a number"),
    (lariat.Lasso(tol=2), "^tol must"), (lariat.Lasso(max_iter=0), "^max_iter must"),
    (lariat.ElasticNet(l1_ratio=2), "^l1_ratio must"), (lariat.LassoCV(alphas=0), "^alphas must"),
    (lariat.LassoCV(alphas=[-1]), "^alphas must"), (lariat.LogisticRegression(C=0), "^C must"),
    (lariat.LogisticRegression("l3"), "^penalty must"), (lariat.Regressor("poison"), "^loss.*poisson"),
    (lariat.Regressor("hinge"), "for Classifier"), (lariat.Regressor("logistic"), "use Classifier"),
    (lariat.Classifier("squared"), "use Regressor"), (lariat.Regressor("gamma"), "above 0"),
    (lariat.Regressor(penalty_factors=[1, 2]), "8 columns"), (lariat.Regressor(lower={"z": 0}), "no column"),
    (lariat.Regressor(cv=TimeSeriesSplit(3)), "GridSearchCV"), (lariat.Regressor(settings={"sead": 1}), "seed")],
    ids=repr)
def test_a_bad_parameter_is_a_value_error_that_names_it(estimator: BaseEstimator, message: str) -> None:
    with pytest.raises(ValueError, match=message):
        estimator.fit(X, TWO)


def test_a_failed_fit_leaves_no_model() -> None:
    model = lariat.Lasso(0.1).fit(X, Y)
    with pytest.raises(ValueError, match="row 0"):
        model.fit(X + 1e200, Y)
    with pytest.raises(NotFittedError):
        model.predict(X)


@pytest.mark.parametrize("layout", [np.asarray, sparse.csr_array, sparse.csc_array])
def test_arrays_that_cross_to_java_in_several_pieces_arrive_whole(layout: type) -> None:
    random = np.random.default_rng(1)
    dense = random.normal(size=(70_001, 3))
    y = dense @ [1, 0, -2] + random.normal(size=len(dense))
    y.flags.writeable = False
    ours, theirs = both("Lasso", alpha=0.1)
    close(ours.fit(layout(dense), y).coef_, theirs.fit(dense, y).coef_)
    close(ours.objective_, np.mean((y - ours.predict(dense))**2) / 2 + 0.1 * np.abs(ours.coef_).sum(), 1e-11)
