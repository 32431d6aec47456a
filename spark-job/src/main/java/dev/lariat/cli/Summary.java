package dev.lariat.cli;

import dev.lariat.app.Curve;
import dev.lariat.app.Outcome;
import dev.lariat.app.Results;
import dev.lariat.base.Text;
import dev.lariat.base.files.CoefficientsFile.Line;
import dev.lariat.cli.Console.Style;
import dev.lariat.data.read.text.Words;
import dev.lariat.solve.common.Separation;
import dev.lariat.solve.common.Solution;
import java.util.List;
import java.util.Optional;

/** The last screen of fit, path and cv: the verdict first, then the model, then what to do. */
record Summary(Console console, Outcome outcome, Results results, String output) {
  private static final int NAME_WIDTH = 32;
  private static final int BAR_WIDTH = 24;
  private static final int PATH_LINES = 10;

  void print() {
    List<Solution> path = outcome.path().stream().map(Outcome.Point::solution).toList();
    switch (outcome.job().command()) {
      case FIT -> fit(outcome.solution());
      case PATH -> path(path, outcome.misses().isEmpty() ? path.size() : outcome.planned());
      case CV ->
          crossValidation(
              outcome.curve().orElseThrow(), outcome.chosen(), path, outcome.solution());
    }
    outcome.warnings().forEach(console::warn);
  }

  private void fit(Solution solution) {
    verdict(solution.converged() && solution.separation().isEmpty(), Verdict.of(solution));
    model(solution);
    work();
    largest();
    end(solution.ending(), "Wrote the model to ");
  }

  private void path(List<Solution> path, int planned) {
    long missed = path.stream().filter(solution -> !solution.converged()).count();
    double worst = path.stream().mapToDouble(Solution::relativeGap).max().orElseThrow();
    Optional<Solution> separated =
        path.stream()
            .filter(it -> it.separation().filter(Separation::complete).isPresent())
            .findFirst();
    verdict(
        missed == 0 && separated.isEmpty(),
        separated.isPresent()
            ? Verdict.of(separated.get())
            : missed == 0
                ? "Converged at "
                    + (planned == 1 ? "the one lambda" : "all " + planned + " lambdas")
                    + (Double.isNaN(worst)
                        ? stationary(path)
                        : ", to a relative gap of at most " + Text.bound(worst) + ".")
                : "Not converged: "
                    + (path.size() - missed)
                    + " of "
                    + planned
                    + " lambdas met the tolerance.");
    field("problem", outcome.job().describe());
    work();
    console.result("");
    console.result("  point      lambda   non-zeros     objective", Style.STRONG);
    int lines = Math.min(PATH_LINES, path.size());
    for (int line = 0; line < lines; line++) {
      int point = line * (path.size() - 1) / Math.max(1, lines - 1);
      Solution solution = path.get(point);
      console.result(
          Text.right(Integer.toString(point + 1), 7)
              + Text.right(Text.number(solution.lambda(), 4), 12)
              + Text.right(Text.count(solution.nonzeros()), 12)
              + Text.right(Text.number(solution.objective(), 7), 14)
              + (solution.converged() ? "" : "  not converged"));
    }
    end(Outcome.ending(outcome.misses()), "Wrote the path and its models to ");
  }

  private static String stationary(List<Solution> path) {
    double worst = path.stream().mapToDouble(Solution::stationarity).max().orElseThrow();
    return Double.isNaN(worst)
        ? "."
        : ", to stationary points within "
            + Text.bound(worst)
            + " of lambda. The penalty is not convex, so there is no gap.";
  }

  private void crossValidation(Curve curve, int chosen, List<Solution> path, Solution solution) {
    long missed = outcome.misses().size();
    verdict(
        missed == 0,
        missed == 0
            ? Verdict.of(solution)
            : "Not converged: "
                + Text.count(missed, "fit")
                + " missed the tolerance, so the choice of lambda is uncertain.");
    model(solution);
    work();
    console.result("");
    console.result(
        "  held out               lambda  non-zeros  "
            + Text.left("loss", 20)
            + curve.metric().name(),
        Style.STRONG);
    estimate("best", curve, curve.best(), path);
    estimate("one standard error", curve, curve.oneStandardError(), path);
    largest();
    end(
        Outcome.ending(outcome.misses()),
        "Wrote the model at point "
            + (Math.min(chosen, path.size() - 1) + 1)
            + ", the path and the scores to ");
  }

  private void estimate(String rule, Curve curve, int at, List<Solution> path) {
    Curve.Point point = curve.points().get(at);
    console.result(
        ("  " + Text.left(rule, 19))
            + Text.right(Text.number(point.lambda(), 4), 10)
            + Text.right(at < path.size() ? Text.count(path.get(at).nonzeros()) : "-", 11)
            + ("  " + Text.left(spell(point.loss()), 19) + " " + spell(point.metric())));
  }

  private static String spell(Curve.Estimate estimate) {
    return Text.number(estimate.mean(), 4) + " ± " + Text.number(estimate.standardError(), 2);
  }

  private void verdict(boolean good, String text) {
    console.note("");
    console.result(text, good ? Style.GOOD : Style.CAUTION);
    console.result("");
  }

  private void model(Solution solution) {
    double share = solution.lambda() / outcome.lambdaMax();
    field("problem", outcome.job().describe());
    field(
        "lambda",
        Text.number(solution.lambda(), 6)
            + (Double.isFinite(share) ? " (" + Text.number(share, 3) + " of lambda max)" : ""));
    int models = outcome.paths().size();
    field(
        "objective",
        Text.number(solution.objective(), 10)
            + (models == 1 || outcome.joint() ? "" : ", summed over " + models + " classes"));
    field(
        "non-zeros",
        Text.count(solution.nonzeros())
            + " of "
            + Text.count(outcome.facts().count("columns") * models));
    if (outcome.job().intercept() && models == 1) {
      field("intercept", Text.number(solution.intercept(), 6));
    }
  }

  private void work() {
    field(
        "work",
        Text.count(outcome.rounds(), "round")
            + (" in " + Text.seconds(outcome.facts().object("seconds").number("solve")))
            + (", after "
                + Text.seconds(outcome.facts().object("seconds").number("read"))
                + " of reading"));
  }

  private void field(String name, String value) {
    console.result("  " + Text.left(name, 11) + value);
  }

  private void largest() {
    List<String> classes = outcome.classes();
    if (outcome.paths().size() > 1) {
      largestByClass(classes);
      return;
    }
    List<Line> lines = results.largest(outcome, 0);
    if (lines.isEmpty()) {
      return;
    }
    console.result("");
    console.result(
        "  Largest coefficients"
            + (classes.isEmpty()
                ? ""
                : " (+ for "
                    + Words.quote(classes.get(1))
                    + ", - for "
                    + Words.quote(classes.get(0))
                    + ")"),
        Style.STRONG);
    int width = lines.stream().mapToInt(line -> name(line).length()).max().orElseThrow();
    for (Line line : lines) {
      int length = (int) Math.ceil(BAR_WIDTH * Math.abs(line.value() / lines.get(0).value()));
      console.result(
          ("  " + Text.left(name(line), width) + "  ")
              + Text.left(signed(line.value()), 11)
              + (line.value() > 0 ? "█" : "░").repeat(length));
    }
  }

  private void largestByClass(List<String> classes) {
    console.result("");
    console.result("  Largest coefficients by class", Style.STRONG);
    List<String> shown = classes.stream().limit(2L * PATH_LINES).map(Summary::shorten).toList();
    int width = shown.stream().mapToInt(String::length).max().orElseThrow();
    for (int model = 0; model < shown.size(); model++) {
      List<String> top =
          results.largest(outcome, model).stream()
              .limit(3)
              .map(line -> name(line) + " " + signed(line.value()))
              .toList();
      console.result(
          "  "
              + Text.left(shown.get(model), width)
              + "  "
              + (top.isEmpty() ? "none" : String.join(", ", top)));
    }
  }

  private void end(Solution.Ending ending, String wrote) {
    console.result("");
    console.result(wrote + output);
    if (ending != Solution.Ending.CONVERGED) {
      console.warn(Outcome.reason(ending));
      console.advise("  " + Verdict.advice(ending, outcome.job(), output));
    }
  }

  private static String signed(double value) {
    return (value > 0 ? "+" : "") + Text.number(value, 4);
  }

  private static String name(Line line) {
    return line.name().isEmpty() ? "feature " + line.feature() : shorten(line.name());
  }

  private static String shorten(String text) {
    String safe = Words.printable(text);
    return safe.codePointCount(0, safe.length()) <= NAME_WIDTH
        ? safe
        : safe.substring(0, safe.offsetByCodePoints(0, NAME_WIDTH - 1)) + "…";
  }
}
