"""The JVM inside a Python process: when it starts, and what happens without it, after a fork, and on Ctrl-C."""
import pickle
import sys
from pathlib import Path

from conftest import Run
from problems import TWO, X, Y, close
from sklearn import linear_model
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import lariat


def test_a_search_on_two_processes_scores_as_scikit_learn_does() -> None:
    ours, theirs = (GridSearchCV(make_pipeline(StandardScaler(), package.Lasso(tol=1e-11)),
                                 {"lasso__alpha": [0.01, 0.1, 1]}, cv=3, n_jobs=jobs, error_score="raise").fit(X, Y)
                    for package, jobs in [(lariat, 2), (linear_model, 1)])
    close(ours.cv_results_["mean_test_score"], theirs.cv_results_["mean_test_score"])


def test_without_java_a_model_predicts_and_a_fit_says_what_is_missing(run: Run, tmp_path: Path) -> None:
    model = lariat.LogisticRegression().fit(X, TWO)
    (tmp_path / "model.pickle").write_bytes(pickle.dumps((model, X, TWO, model.predict_proba(X))))
    done = run(sys.executable, "-c", """if True:
        import pickle
        model, X, y, expected = pickle.load(open("model.pickle", "rb"))
        print(abs(model.predict_proba(X) - expected).max() < 1e-12)
        model.fit(X, y)""", status=1, PATH=str(tmp_path), JAVA_HOME="")
    assert done.stdout == "True\n"
    assert "RuntimeError: Lariat needs Java, which is missing. Install Java 17" in done.stderr


def test_the_command_refuses_an_old_java(run: Run, tmp_path: Path) -> None:
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/java").touch(mode=0o755)
    (tmp_path / "release").write_text('JAVA_VERSION="11.0.2"\n')
    assert "too old" in run(sys.executable, "-m", "lariat", "--version", status=1, JAVA_HOME=str(tmp_path)).stderr


def test_ctrl_c_stops_a_fit_and_a_fork_is_refused(run: Run) -> None:
    """The signal comes once Java is solving. Unless that stops, the path takes hours, and the run times out."""
    done = run(sys.executable, "-W", "ignore", "-c", """if True:
        import os, signal, threading, time
        import jpype, numpy as np, lariat
        signal.signal(signal.SIGINT, signal.default_int_handler)
        X = np.random.default_rng(0).normal(size=(400, 200))
        y = X[:, 0] + X[::-1, 1]
        lariat.Lasso(0.1).fit(X, y)

        def interrupt():
            while "dev.lariat.solve" not in "".join(
                    str(frame) for stack in jpype.java.lang.Thread.getAllStackTraces().values() for frame in stack):
                time.sleep(0.05)
            os.kill(os.getpid(), signal.SIGINT)

        threading.Thread(target=interrupt, daemon=True).start()
        try:
            lariat.Regressor(alphas=100_000, cv=400, eps=1e-6).fit(X, y)
        except KeyboardInterrupt:
            print("interrupted")
        while any(thread.name == "lariat" for thread in threading.enumerate()):
            time.sleep(0.05)
        model = lariat.Lasso(0.1).fit(X, y)
        print(model.converged_, flush=True)

        if os.fork() == 0:
            try:
                print(len(model.predict(X)))
                lariat.Lasso().fit(X, y)
            except RuntimeError as refusal:
                print("fork" in str(refusal), flush=True)
            os._exit(0)
        os.wait()""")
    assert done.stdout.split() == ["interrupted", "True", "400", "True"]
    assert done.stderr == ""
