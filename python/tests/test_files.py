"""Models pass between Python and the command line."""
import json
import pickle
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import Run
from problems import EVENTS, NAMES, THREE, TIMES, TWO, X, Y, close
from sklearn.base import BaseEstimator
from sklearn.datasets import dump_svmlight_file, load_svmlight_file

import lariat

FRAME = pd.DataFrame(X, columns=NAMES)
SAVED = Path(__file__).with_name("saved-version-1")


@pytest.mark.parametrize("model, y", [
    (lariat.Lasso(0.5), Y), (lariat.LassoCV(alphas=3), Y), (lariat.Regressor("poisson", cv=3, alphas=5), THREE),
    (lariat.LogisticRegression(), np.array(["1", "02", "3"])[THREE]), (lariat.Classifier(), TWO == 1),
    (lariat.Classifier("squared-hinge"), np.array(["a", "B"])[TWO]), (lariat.Classifier(), 2.0 * THREE),
    (lariat.Cox(), np.column_stack([TIMES, EVENTS]))], ids=lambda one: type(one).__name__)
@pytest.mark.parametrize("rows", [FRAME, np.pad(X, [(0, 0), (1, 1)])], ids=["frame", "empty outer columns"])
@pytest.mark.filterwarnings("ignore:the best alpha")
def test_a_pickled_model_saves_and_loads_whole(model: BaseEstimator, y: np.ndarray, rows: object,
                                               tmp_path: Path) -> None:
    pickle.loads(pickle.dumps(model.fit(rows, y))).save(tmp_path / "model")
    for loaded in (lariat.load(tmp_path / "model"), type(model).load(tmp_path / "model")):
        close(loaded.coef_, model.coef_, 0)
        assert loaded.dual_gap_ == model.dual_gap_
        assert list(getattr(loaded, "feature_names_in_", [])) == list(getattr(model, "feature_names_in_", []))
        assert loaded.predict(rows).tolist() == pytest.approx(model.predict(rows).tolist())


def test_the_command_scores_a_table_by_the_names_of_a_frame(command: Run, tmp_path: Path) -> None:
    model = lariat.LogisticRegression().fit(FRAME, np.array(["no", "yes"])[TWO])
    model.save(tmp_path / "model")
    FRAME[NAMES[::-1]].assign(other=1).to_csv(tmp_path / "rows.csv", index=False)
    command("predict", "rows.csv", "--model", "model", "--output", "out.csv")
    written = pd.read_csv(tmp_path / "out.csv")
    assert written["prediction"].tolist() == model.predict(FRAME).tolist()
    close(written["probability"], model.predict_proba(FRAME)[:, 1], 1e-12)


def test_the_command_scores_libsvm_rows_from_1(command: Run, tmp_path: Path) -> None:
    model = lariat.Lasso(0.1).fit(X, Y)
    model.save(tmp_path / "model")
    dump_svmlight_file(X, Y, str(tmp_path / "rows.svm"), zero_based=False)
    command("predict", "rows.svm", "--model", "model", "--output", "out.csv")
    close(pd.read_csv(tmp_path / "out.csv")["prediction"], model.predict(X), 1e-12)


@pytest.mark.parametrize("zero_based", [False, True])
def test_a_model_of_libsvm_rows_scores_them_as_scikit_learn_reads_them(zero_based: bool, command: Run,
                                                                       tmp_path: Path) -> None:
    dump_svmlight_file(X, Y, str(tmp_path / "rows.svm"), zero_based=zero_based)
    command("fit", "rows.svm", "--lambda", 0.1, "--tolerance", 1e-11, "--output", "model")
    model, expected = lariat.Lasso.load(tmp_path / "model"), lariat.Lasso(0.1, tol=1e-11).fit(X, Y)
    assert model.alpha == 0.1
    for width in (8, 20):
        close(model.predict(load_svmlight_file(tmp_path / "rows.svm", n_features=width)[0]), expected.predict(X))
    with pytest.raises(ValueError, match="7 features"):
        model.predict(X[:, 1:])


def test_a_model_of_a_table_scores_a_frame_as_the_command_does(command: Run, tmp_path: Path) -> None:
    table = pd.DataFrame({"y": Y, "x": np.where(EVENTS, X[:, 0], np.nan), "town": np.array(["York", "Ely"])[TWO],
                          "zone": THREE, "old": X[:, 1] > 0})
    table.to_csv(tmp_path / "rows.csv", index=False)
    command("fit", "rows.csv", "--label", "y", "--categorical", "town,zone", "--missing", "mean", "--lambda", 1e-3,
            "--output", "model")
    command("predict", "rows.csv", "--model", "model", "--output", "out.csv")
    model = lariat.load(tmp_path / "model")
    close(model.predict(table.iloc[:, ::-1]), pd.read_csv(tmp_path / "out.csv")["prediction"].to_numpy(), 1e-9)
    with pytest.warns(UserWarning, match="'town'.*'Bath'"):
        model.predict(table.assign(town="Bath"))
    with pytest.raises(ValueError, match="lacks: 'zone'"):
        model.predict(table.drop(columns="zone"))


def test_version_1_loads_and_a_newer_one_is_refused(tmp_path: Path) -> None:
    model = lariat.load(SAVED)
    assert model.n_features_in_ == 3
    assert model.predict([[-1, 0, 0], [1, 0, 0]]).tolist() == [False, True]
    note = shutil.copytree(SAVED, tmp_path / "model") / "python.json"
    note.write_text(json.dumps({**json.loads(note.read_text()), "formatVersion": 2}))
    with pytest.raises(ValueError, match="version 2 is newer"):
        lariat.load(tmp_path / "model")


def test_what_is_no_such_model_is_refused(tmp_path: Path) -> None:
    with pytest.raises(ValueError, match="use lariat.load"):
        lariat.Lasso.load(SAVED)
    with pytest.raises(ValueError, match="no such folder"):
        lariat.load(tmp_path / "absent")


def test_save_replaces_a_model_and_no_other_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    lariat.Lasso(0.1).fit(X, Y).save(tmp_path / "model")
    monkeypatch.chdir(tmp_path)
    model = lariat.Lasso(0.2).fit(X, Y)
    model.save("model")
    assert lariat.load("model").alpha == 0.2
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine/notes.txt").write_text("keep")
    with pytest.raises(ValueError, match="mine"):
        model.save("mine")
    assert sorted(file.name for file in [*tmp_path.iterdir(), *(tmp_path / "mine").iterdir()]) == [
        "mine", "model", "notes.txt"]


def test_a_notebook_gets_the_report_of_the_saved_folder(tmp_path: Path) -> None:
    path = lariat.Regressor(alphas=4).path(FRAME, Y)
    path.save(tmp_path / "model")
    assert "größe" in path.report().html
    assert path.report().html.count("<svg") == lariat.report(tmp_path / "model").html.count("<svg") > 0
    assert path.report()._repr_html_().count("<") == 2
