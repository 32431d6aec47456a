package dev.lariat.app.report;

import dev.lariat.app.files.ModelFile;
import dev.lariat.app.files.PathFile;
import dev.lariat.app.files.SavedModel;
import dev.lariat.solve.common.Solution;
import java.util.List;

/** What the page opens with: whether every fit converged, and how far at most from its optimum. */
record Headline(boolean converged, String detail) {
  static Headline of(SavedModel model, List<SavedModel> members) {
    Solution solution = model.solution();
    boolean joint = ModelFile.isJoint(model.fields());
    List<PathFile.Line> path =
        members.stream()
            .limit(joint ? 1 : members.size())
            .flatMap(each -> each.path().stream())
            .toList();
    long missed = path.stream().filter(line -> !line.converged()).count();
    long missedInFolds =
        model.fields().has("crossValidation")
            ? model.fields().object("crossValidation").count("unconvergedFits")
            : 0;
    StringBuilder detail = new StringBuilder(reason(solution.ending()));
    if (members.get(0).kind() == SavedModel.Kind.PATH) {
      detail.append(
          Double.isNaN(solution.stationarity())
              ? distance(path)
              : "The penalty is not convex, so a model that met the tolerance is a stationary point, and has no gap.");
    } else {
      detail.append(distance(solution, members.size() > 1 && !joint));
    }
    if (missed > 0) {
      detail.append(" On the path, ").append(Figures.count(missed)).append(" of ");
      detail.append(Figures.count(path.size(), "model")).append(" did not meet the tolerance.");
    }
    if (missedInFolds > 0) {
      detail.append(" In the folds, ").append(Figures.count(missedInFolds, "fit"));
      detail.append(" did not meet the tolerance, so the choice of λ may be off.");
    }
    boolean converged = solution.converged() && model.fields().flag("converged");
    return new Headline(converged && missed == 0 && missedInFolds == 0, detail.toString());
  }

  String headline() {
    return converged ? "Converged" : "Not converged";
  }

  private static String reason(Solution.Ending ending) {
    return switch (ending) {
      case CONVERGED -> "";
      case OUT_OF_ROUNDS -> "The run reached its limit on rounds. ";
      case OUT_OF_TIME -> "The run reached its limit on time. ";
      case STALLED -> "The run stopped making progress. ";
      case INTERRUPTED -> "The run was interrupted. ";
    };
  }

  private static String distance(Solution solution, boolean summed) {
    String objective =
        (summed ? "The sum of the classes’ objectives, " : "The objective, ")
            + Figures.number(solution.objective(), 8);
    if (!Double.isNaN(solution.stationarity())) {
      return Html.fill(
          "%s, is that of a point whose optimality conditions hold to <b>%s</b> of λ. The penalty is not convex, so there is no gap.",
          objective, Figures.bound(solution.stationarity()));
    }
    if (Double.isNaN(solution.gap())) {
      return objective + ", has no certificate" + (solution.lambda() == 0 ? " at λ = 0." : ".");
    }
    return Html.fill(
        "%s, is at most <b>%s</b> above the optimum: a relative gap of %s.",
        objective, Figures.bound(solution.gap()), Figures.bound(solution.relativeGap()));
  }

  private static String distance(List<PathFile.Line> path) {
    double gap = path.stream().mapToDouble(PathFile.Line::gap).max().orElse(Double.NaN);
    if (Double.isNaN(gap)) {
      return "The path has a model without a certificate, as at λ = 0.";
    }
    double relative =
        path.stream()
            .mapToDouble(line -> line.gap() == 0 ? 0 : line.gap() / line.objective())
            .max()
            .orElseThrow();
    return Html.fill(
        "Over %s, no objective is more than <b>%s</b> above its optimum, and no relative gap is"
            + " above %s.",
        Figures.count(path.size(), "model"), Figures.bound(gap), Figures.bound(relative));
  }
}
