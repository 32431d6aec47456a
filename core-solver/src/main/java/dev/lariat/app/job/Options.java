package dev.lariat.app.job;

import static dev.lariat.app.job.Setting.Role.RECORDED;
import static dev.lariat.app.job.Setting.Role.UNRECORDED;
import static dev.lariat.app.job.Setting.choice;
import static dev.lariat.app.job.Setting.number;
import static dev.lariat.app.job.Setting.text;
import static dev.lariat.app.job.Setting.toggle;
import static dev.lariat.app.job.Setting.whole;

import dev.lariat.base.Text;
import dev.lariat.base.WrongCallException;
import dev.lariat.data.read.text.Suggestions;
import dev.lariat.data.read.text.Words;
import dev.lariat.objective.loss.Family;
import dev.lariat.objective.loss.Losses;
import dev.lariat.solve.common.Settings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Every setting of a job. One that is listed in {@link #of} has a flag, a key in the library, and a
 * field in {@code model.json}. A new one that defines the run must have no {@code byDefault}, or
 * earlier checkpoints would count as another run's.
 */
public final class Options {
  /** The settings that belong together. */
  public enum Topic {
    ONE_LAMBDA,
    CHOICE,
    GRID,
    PROBLEM,
    SOLVING,
    METHOD
  }

  /** The value of {@link #MIN_RATIO} that lets the held-out loss end the grid. */
  public static final String AUTO = "auto";

  public static final Setting<Double> LAMBDA =
      number("lambda", "L", "The weight of the penalty.").must("not be negative", x -> x >= 0);
  public static final Setting<Double> LAMBDA_RATIO =
      number(
              "lambdaRatio",
              "R",
              "Lambda as a share of the smallest that gives the empty model; try 0.01.")
          .must("not be negative", x -> x >= 0);

  public static final Setting<Long> FOLDS =
      whole("folds", "N", "How many folds (default 5).")
          .must("be from 2 to 1,000,000,000", n -> n >= 2 && n <= 1_000_000_000)
          .byDefault(5L);
  public static final Setting<String> FOLD_BY =
      text(
              "foldBy",
              "X",
              "A column, or a file of one value a row: rows with one value share a fold.")
          .as(RECORDED);
  public static final Setting<String> VALIDATION =
      text("validation", "INPUT", "Choose lambda on these rows, in place of folds.").as(RECORDED);
  public static final Setting<String> CHOOSE =
      choice(
              "choose",
              "RULE",
              "best (default): the lambda of the best held-out value. one-standard-error: the largest within one standard error of that.",
              List.of("best", "one-standard-error"))
          .byDefault("best");
  public static final Setting<String> CHOOSE_BY =
      text(
          "chooseBy",
          "METRIC",
          "That value: loss (default), or a metric of the loss, such as auc.");

  public static final Setting<Long> LAMBDAS =
      whole("lambdas", "N", "How many lambdas (default 100).")
          .must("be from 1 to 100,000", n -> n >= 1 && n <= 100_000)
          .byDefault(100L);
  public static final Setting<Object> MIN_RATIO =
      Setting.<Object>of(
              "lambdaMinRatio",
              "R",
              "The smallest lambda as a share of the largest (default 0.01). In cv, auto goes down until the held-out loss has turned.",
              given -> AUTO.equalsIgnoreCase(given.toString()) ? AUTO : number(given))
          .must("be above 0 and below 1", value -> !(value instanceof Double x) || (x > 0 && x < 1))
          .byDefault(0.01);
  public static final Setting<List<Double>> LAMBDA_LIST =
      Setting.of(
              "lambdaList", "A,B,C", "The lambdas themselves, in any order.", Setting::descending)
          .must(
              "hold a lambda, and none that is negative",
              list -> !list.isEmpty() && list.get(list.size() - 1) >= 0);
  public static final Setting<Long> MAX_NONZEROS =
      whole("maxNonzeros", "N", "End the path after the first model with more non-zeros.")
          .must("not be negative", n -> n >= 0);

  public static final Setting<Double> L1_RATIO =
      number(
              "l1Ratio",
              "A",
              "1 is the lasso (default), 0 is ridge, and between them is the elastic net.")
          .must("be from 0 to 1", x -> x >= 0 && x <= 1)
          .byDefault(1.0);
  public static final Setting<String> PENALTY =
      choice(
          "penalty",
          "NAME",
          "l1 (default), or in its place mcp or scad, which shrink large coefficients less and have no gap.",
          List.of("l1", "mcp", "scad"));
  public static final Setting<Double> CONCAVITY =
      number(
          "concavity",
          "G",
          "The gamma of mcp (default 3) or scad (3.7). A larger one is nearer the lasso.");
  public static final Setting<Boolean> RELAX =
      toggle("relax", "Refit the non-zero features without the L1 term.");
  public static final Setting<Boolean> GROUP_CLASSES =
      toggle("groupClasses", "For multinomial: keep or drop a feature for all classes together.");
  public static final Setting<String> EVENT =
      text(
              "event",
              "X",
              "For cox: a column, or a file of one value a row: 1 for an event, 0 for a censored row.")
          .as(RECORDED);
  public static final Setting<String> STRATA =
      text("strata", "X", "For cox, likewise: rows with one value share a baseline hazard.")
          .as(RECORDED);
  public static final Setting<Boolean> INTERCEPT =
      toggle("fitIntercept", "Fit no intercept.").flagged("--no-intercept").byDefault(true);
  public static final Setting<Boolean> STANDARDIZE =
      toggle(
              "standardize",
              "Penalise as if each column had deviation 1. Coefficients keep their units.")
          .byDefault(false);
  public static final Setting<String> POSITIVE_LABEL =
      text(
              "positiveLabel",
              "X",
              "The class that is +1 (default: the larger number, or the later word).")
          .as(RECORDED);
  public static final Setting<String> MULTICLASS =
      choice(
              "multiclass",
              "ovr",
              "For more than two classes: a model for each, against the rest.",
              List.of("ovr"))
          .as(RECORDED);
  public static final Setting<String> CLASS_WEIGHTS =
      choice(
          "classWeights",
          "balanced",
          "Give each class the same total weight.",
          List.of("balanced"));
  public static final Setting<String> FACTORS =
      text(
              "penaltyFactors",
              "FILE",
              "CSV feature,factor. A feature left out has 1; 0 means no penalty.")
          .as(RECORDED);
  public static final Setting<String> GROUPS =
      text("groups", "FILE", "CSV feature,group, for the group lasso.").as(RECORDED);
  public static final Setting<Double> GROUP_RATIO =
      number(
              "groupRatio",
              "G",
              "The groups' share of the penalty (default: 1 with --groups, else 0).")
          .must("be from 0 to 1", x -> x >= 0 && x <= 1);
  public static final Setting<String> LOWER =
      text("lower", "X", "The coefficients' lower bound: one number, or CSV feature,bound.")
          .as(RECORDED);
  public static final Setting<String> UPPER =
      text("upper", "X", "Their upper bound, likewise.").as(RECORDED);
  public static final Setting<String> FEATURE_NAMES =
      text("featureNames", "FILE", "CSV feature,name, for input whose columns have none.")
          .as(RECORDED);

  public static final Setting<Double> TOLERANCE =
      number("tolerance", "T", "Stop when the gap is at most T times the objective (default 1e-6).")
          .must("be at least 0 and below 1", x -> x >= 0 && x < 1)
          .byDefault(Settings.DEFAULT.tolerance())
          .as(RECORDED);
  public static final Setting<Long> MAX_ROUNDS =
      whole("maxRounds", "N", "Stop after N rounds.")
          .must("be at least 1", n -> n >= 1)
          .as(RECORDED);
  public static final Setting<Double> MAX_SECONDS =
      number("maxSeconds", "S", "Stop after S seconds of solving.")
          .must("be above 0", x -> x > 0)
          .as(RECORDED);
  public static final Setting<Long> SEED =
      whole("seed", "N", "Of all random choices (default 1).").byDefault(Settings.DEFAULT.seed());
  public static final Setting<Long> GATHER_LIMIT =
      Setting.of(
              "gatherLimit",
              "BYTES",
              "The largest working set that may be finished on one node, such as 64m or 1g (default: about a sixth of the heap). With 0, no column's entries reach the driver.",
              Setting::size)
          .byDefault(Settings.DEFAULT.gatherLimit())
          .as(RECORDED);
  public static final Setting<String> ROUNDS_BY =
      choice(
              "roundsBy",
              "columns|rows",
              "How a working set that is not gathered is spread (default: by the sizes). By rows, none is gathered.",
              List.of("columns", "rows"))
          .as(RECORDED);
  public static final Setting<String> WARM_START =
      text(
              "warmStart",
              "DIR",
              "Start a fit from an earlier model. Rows and features may have changed.")
          .as(RECORDED);
  public static final Setting<String> CHECKPOINT =
      text(
              "checkpoint",
              "DIR",
              "Save the state there, and continue from it when the command is repeated.")
          .as(UNRECORDED);
  public static final Setting<Double> CHECKPOINT_SECONDS =
      number("checkpointSeconds", "S", "The time between checkpoints (default 60).")
          .must("not be negative", x -> x >= 0)
          .byDefault(60.0)
          .as(UNRECORDED);

  private Options() {}

  /** A topic's settings, in the order of the help. */
  public static List<Setting<?>> of(Topic topic) {
    return switch (topic) {
      case ONE_LAMBDA -> List.of(LAMBDA, LAMBDA_RATIO);
      case CHOICE -> List.of(FOLDS, FOLD_BY, VALIDATION, CHOOSE, CHOOSE_BY);
      case GRID -> List.of(LAMBDAS, MIN_RATIO, LAMBDA_LIST, MAX_NONZEROS);
      case PROBLEM ->
          afterTheLoss(
              EVENT,
              STRATA,
              L1_RATIO,
              PENALTY,
              CONCAVITY,
              RELAX,
              INTERCEPT,
              STANDARDIZE,
              POSITIVE_LABEL,
              MULTICLASS,
              GROUP_CLASSES,
              CLASS_WEIGHTS,
              FACTORS,
              GROUPS,
              GROUP_RATIO,
              LOWER,
              UPPER,
              FEATURE_NAMES);
      case SOLVING ->
          List.of(
              TOLERANCE,
              MAX_ROUNDS,
              MAX_SECONDS,
              SEED,
              GATHER_LIMIT,
              ROUNDS_BY,
              WARM_START,
              CHECKPOINT,
              CHECKPOINT_SECONDS);
      case METHOD -> MethodOptions.all();
    };
  }

  /** The setting with this key. */
  public static Setting<?> named(String key) {
    Map<String, Setting<?>> all = new LinkedHashMap<>();
    for (Topic topic : Topic.values()) {
      of(topic).forEach(setting -> all.put(setting.key(), setting));
    }
    Setting<?> found = all.get(key);
    if (found == null) {
      throw new WrongCallException(
          "there is no setting " + Words.quote(key) + Suggestions.didYouMean(key, all.keySet()));
    }
    return found;
  }

  /** The choice among the losses that are registered now. */
  public static Setting<String> loss() {
    String help =
        lossNames(false).replaceFirst(",", " (default),")
            + "; for classes "
            + lossNames(true)
            + ".";
    return choice("loss", "LOSS", help, Losses.names()).byDefault("squared");
  }

  /** The parameters of all losses. */
  static List<Setting<Double>> lossParameters() {
    Map<String, Setting<Double>> all = new LinkedHashMap<>();
    for (Family loss : Losses.all()) {
      for (Family.Parameter one : loss.parameters()) {
        String help = one.meaning() + " (default " + Text.number(one.value(), 6) + ").";
        all.putIfAbsent(one.key(), number(one.key(), "X", help));
      }
    }
    return List.copyOf(all.values());
  }

  private static List<Setting<?>> afterTheLoss(Setting<?>... others) {
    List<Setting<?>> all = new ArrayList<>(List.of(loss()));
    all.addAll(lossParameters());
    all.addAll(List.of(others));
    return all;
  }

  private static String lossNames(boolean forClasses) {
    return Losses.all().stream()
        .filter(loss -> loss.classifies() == forClasses)
        .map(Family::name)
        .collect(Collectors.joining(", "));
  }
}
