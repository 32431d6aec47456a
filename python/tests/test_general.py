"""Regressor, Classifier and Cox pass each loss, penalty and way of choosing alpha on."""
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from problems import COUNTS, EVENTS, NAMES, SCORES, THREE, TIMES, TWO, WEIGHTS, X, Y, close
from scipy import optimize, special
from sklearn import linear_model, metrics, svm
from sklearn.base import BaseEstimator, clone
from sklearn.model_selection import KFold, ShuffleSplit, cross_val_score
from sklearn.multiclass import OneVsRestClassifier

from lariat import Classifier, Cox, Regressor

TIGHT = {"tol": 1e-10, "max_iter": 100_000}

#: Orthonormal columns with mean 0, on which each penalty is a known threshold of the correlations.
ORTHOGONAL = np.linalg.qr(X[:, :4] - X[:, :4].mean(axis=0))[0] * np.sqrt(90)
TRUTH = np.array([4, -2, 0.5, 1.5])


@pytest.mark.parametrize("ours, theirs, y", [
    (Regressor("poisson", l1_ratio=0), linear_model.PoissonRegressor(**TIGHT), COUNTS),
    (Regressor("gamma", l1_ratio=0), linear_model.GammaRegressor(**TIGHT), TIMES),
    (Regressor("tweedie", tweedie_power=1.3, l1_ratio=0), linear_model.TweedieRegressor(power=1.3, **TIGHT), COUNTS),
    (Regressor("quantile", quantile=0.31), linear_model.QuantileRegressor(quantile=0.31), Y),
    (Regressor("huber", huber_delta=100), linear_model.Lasso(**TIGHT), Y)], ids=lambda one: getattr(one, "loss", ""))
def test_a_loss_predicts_as_in_scikit_learn(ours: Regressor, theirs: BaseEstimator, y: np.ndarray) -> None:
    close(ours.set_params(alpha=0.05, tol=1e-9).fit(X, y, WEIGHTS).predict(X),
          theirs.set_params(alpha=0.05).fit(X, y, WEIGHTS).predict(X), 0.02)


def test_shares_are_fitted_by_the_logistic_loss() -> None:
    shares = special.expit(SCORES)
    close(Regressor("logistic", alpha=1e-7).fit(X, shares).predict(X), shares, 1e-3)


def test_many_classes_are_fitted_against_the_rest() -> None:
    ours = Classifier(alpha=1 / 90, l1_ratio=0, tol=1e-10).fit(X, THREE)
    close(ours.predict_proba(X),
          OneVsRestClassifier(linear_model.LogisticRegression(**TIGHT)).fit(X, THREE).predict_proba(X), 1e-3)
    hinge = Classifier("squared-hinge", alpha=1 / 90, l1_ratio=0, fit_intercept=False, tol=1e-10).fit(X, THREE)
    close(hinge.coef_, svm.LinearSVC(fit_intercept=False, **TIGHT).fit(X, THREE).coef_, 1e-3)
    assert not hasattr(hinge, "predict_proba")


def test_a_multinomial_of_two_classes_is_the_logistic_model() -> None:
    close(Classifier("multinomial", alpha=0.02, tol=1e-10).fit(X, TWO).predict_proba(X),
          Classifier(alpha=0.02, tol=1e-10).fit(X, TWO).predict_proba(X), 1e-3)


@pytest.mark.parametrize("parameters, expected", [
    ({}, [3, -1, 0, 0.5]),
    ({"penalty": "mcp"}, [4, -1.5, 0, 0.75]),
    ({"relax": True}, [4, -2, 0, 1.5]),
    ({"penalty_factors": [0, 1, 0.2, 2]}, [4, -1, 0.3, 0]),
    ({"penalty_factors": {"c": 0.2, 0: 0}}, [4, -1, 0.3, 0.5]),
    ({"lower": 0, "upper": 2}, [2, 0, 0, 0.5]),
    ({"lower": -0.25, "upper": pd.Series({"a": 1})}, [1, -0.25, 0, 0.5]),
    ({"feature_groups": ["g", "g", None, None]}, [*(1 - np.sqrt(2 / 20)) * TRUTH[:2], 0, 0.5])], ids=str)
def test_a_penalty_has_its_known_threshold(parameters: dict[str, object], expected: list[float]) -> None:
    frame = pd.DataFrame(ORTHOGONAL, columns=list("abcd"))
    close(Regressor(alpha=1, tol=1e-10, **parameters).fit(frame, ORTHOGONAL @ TRUTH).coef_, expected)


def test_an_offset_shifts_the_score_and_is_asked_for_again() -> None:
    model = Regressor(alpha=0.1, tol=1e-11).fit(X, Y, offset=WEIGHTS)
    close(model.predict(X, offset=WEIGHTS), linear_model.Lasso(0.1, **TIGHT).fit(X, Y - WEIGHTS).predict(X) + WEIGHTS)
    with pytest.raises(ValueError, match="offset"):
        model.predict(X)


def test_cox_minimises_the_partial_likelihood_within_strata() -> None:
    strata = np.array(["u", "v"])[np.arange(90) % 2]
    at_risk = (TIMES >= TIMES[:, None]) & (strata == strata[:, None])

    def objective(coef: np.ndarray) -> float:
        scores = X @ coef
        return np.sum((np.log(at_risk @ np.exp(scores)) - scores)[EVENTS]) / 90 + 0.05 * coef @ coef

    model = Cox(alpha=0.1, l1_ratio=0, tol=1e-11)
    structured = np.rec.fromarrays([EVENTS, TIMES], names="status,days")
    for y, event in [(TIMES, EVENTS), (np.column_stack([TIMES, EVENTS]), None), (structured, None)]:
        close(model.fit(X, y, event=event, strata=strata).coef_, optimize.minimize(objective, np.zeros(8)).x)


def test_the_score_of_cox_is_the_share_of_pairs_in_order() -> None:
    times = TIMES + np.arange(90) / 1000
    model = Cox().fit(X, times, event=EVENTS)
    pairs = EVENTS[:, None] & (times[:, None] < times)
    risk = model.predict(X)
    assert model.score(X, times, event=EVENTS) == pytest.approx(np.mean((risk[:, None] > risk)[pairs]))


def test_a_path_is_that_of_scikit_learn_and_plots_its_names() -> None:
    model = Regressor(alphas=6, eps=0.01, fit_intercept=False, tol=1e-11)
    path = model.path(pd.DataFrame(X, columns=NAMES), Y)
    alphas, coefs, _ = linear_model.lasso_path(X, Y, alphas=6, eps=0.01, **TIGHT)
    close(path.alphas, alphas)
    close(path.coefs, coefs.T)
    line = path.plot(Figure().subplots()).get_lines()[0]
    assert line.get_label() == "age"
    close(np.ravel(line.get_ydata()), coefs[0])
    assert not hasattr(model, "n_features_in_")


@pytest.mark.filterwarnings("ignore:the best alpha")
@pytest.mark.parametrize("cv", [KFold(3), ShuffleSplit(1, random_state=0)], ids=["folds", "one split"])
def test_held_out_losses_are_those_of_cross_val_score(cv: object) -> None:
    alphas = [0.2, 0.02, 0.002]
    model = Classifier("multinomial", cv=cv, alphas=alphas, tol=1e-10).fit(X, THREE)
    losses = [-cross_val_score(clone(model).set_params(cv=None, alpha=alpha), X, THREE, cv=cv,
                               scoring=metrics.make_scorer(metrics.log_loss, greater_is_better=False, labels=[0, 1, 2],
                                                           response_method="predict_proba")).mean() for alpha in alphas]
    close(model.path_.held_out["loss"], losses, 1e-3)
    assert model.alpha_ == alphas[np.argmin(losses)]
    close(model.coef_, model.path_.coefs[np.argmin(losses)], 0)
    close(model.path_.plot_held_out(Figure().subplots()).get_lines()[1].get_ydata().astype(float), losses, 1e-3)


def test_rows_of_one_group_share_a_fold() -> None:
    by_groups = Regressor(cv=3, alphas=5).fit(X, Y, groups=np.repeat(["p", "q", "r"], 30))
    close(by_groups.path_.held_out["loss"], Regressor(cv=KFold(3), alphas=5).fit(X, Y).path_.held_out["loss"])


def test_advice_is_a_warning_in_the_words_of_the_parameters() -> None:
    with pytest.warns(UserWarning, match="best alpha is the smallest.* eps"):
        Regressor(cv=3, alphas=3, eps=0.5).fit(X, Y)
