package dev.lariat.cli;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.app.CrossValidation;
import dev.lariat.app.Curve;
import dev.lariat.app.files.CvFile;
import dev.lariat.base.BadInputException;
import dev.lariat.base.files.JsonObject;
import dev.lariat.data.read.text.Suggestions;
import dev.lariat.solve.common.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lariat cv}. */
@Command(
    customSynopsis = "lariat cv INPUT --output DIR [--folds N] [options]",
    description =
        "Chooses lambda by cross-validation, and leaves the model that all rows give there.",
    footer = {
      "",
      "Examples:",
      "  lariat cv train.svm --loss logistic --output model",
      "  lariat cv houses.csv --label price --standardize --choose one-standard-error -o model",
      "  lariat report model"
    })
final class CvCommand extends SolvingCommand {
  @Option(names = "--folds", paramLabel = "N", description = "How many folds (default 5).")
  int folds = CrossValidation.DEFAULT_FOLDS;

  @Option(
      names = "--choose",
      paramLabel = "RULE",
      description =
          "best (default): the lambda of the lowest held-out loss. one-standard-error: the"
              + " largest within one standard error of that.")
  String choose = "best";

  @Mixin GridOptions grid = new GridOptions();

  @Override
  JsonObject ownSettings() {
    require(folds >= 2, "--folds must be at least 2");
    return grid.settings("cv").put("folds", folds).put("choose", rule());
  }

  @Override
  Outcome solve(Session session, Results results) {
    CrossValidation validation = deal(session);
    double[] planned = grid.lambdas(session);
    session.close();
    Optional<Curve> found =
        validation.run(planned, new FoldWatcher(session, folds, planned.length));
    if (found.isEmpty()) {
      session.recovery().ifPresent(Recovery::stopIfRequested);
    }
    Curve curve = found.orElseThrow();
    int chosen = rule().equals("best") ? curve.best() : curve.oneStandardError();
    JsonObject facts = new JsonObject().put("crossValidation", facts(curve));
    List<Solution> path =
        results.endPath(
            session.solve(
                Arrays.copyOf(planned, curve.points().size()),
                solved -> {
                  results.addToPath(solved);
                  // A limit may end the path before the chosen λ; its last model then stands in.
                  if (solved.point() == chosen
                      || (solved.point() < chosen && Session.metLimit(solved.solution()))) {
                    results.addChosen(solved, facts);
                  }
                }));
    results.addCrossValidation(lines(curve, path));
    return new Outcome(
        curve.converged() && path.stream().allMatch(Solution::converged),
        summary -> summary.crossValidation(curve, chosen, path, results.chosen()));
  }

  private String rule() {
    return Suggestions.choose("--choose", choose, List.of("best", "one-standard-error"));
  }

  private CrossValidation deal(Session session) {
    try {
      return new CrossValidation(session.job(), folds);
    } catch (BadInputException tooFew) {
      throw BadInputException.in(input.path(), String.valueOf(tooFew.getMessage()));
    }
  }

  private JsonObject facts(Curve curve) {
    return new JsonObject()
        .put("folds", folds)
        .put("metric", curve.metric())
        .put("bestLambda", curve.points().get(curve.best()).lambda())
        .put("oneStandardErrorLambda", curve.points().get(curve.oneStandardError()).lambda())
        .put("chosen", rule())
        .put("unconvergedFits", curve.misses().size());
  }

  private static List<CvFile.Line> lines(Curve curve, List<Solution> path) {
    List<CvFile.Line> lines = new ArrayList<>();
    int best = curve.best();
    int simplest = curve.oneStandardError();
    for (int at = 0; at < curve.points().size(); at++) {
      Curve.Point point = curve.points().get(at);
      lines.add(
          new CvFile.Line(
              point.lambda(),
              point.loss().mean(),
              point.loss().standardError(),
              point.metric().mean(),
              point.metric().standardError(),
              at < path.size() ? path.get(at).nonzeros() : -1,
              at == best,
              at == simplest));
    }
    return lines;
  }
}
