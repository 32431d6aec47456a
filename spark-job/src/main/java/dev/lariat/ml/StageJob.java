package dev.lariat.ml;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.app.Outcome;
import dev.lariat.app.job.Job;
import dev.lariat.app.job.Options;
import dev.lariat.base.Flags;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.data.read.RowKeys;
import dev.lariat.data.read.text.Words;
import dev.lariat.objective.penalty.Bounds;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.PenaltyShape;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.param.Param;

/** Turns a stage's parameters into a job. */
final class StageJob {
  /** The parameters that stand for settings, by the settings' keys. Messages use these names. */
  static final Map<String, String> NAMES =
      Map.ofEntries(
          Map.entry("loss", "loss"),
          Map.entry("lambda", "regParam"),
          Map.entry("lambdaRatio", "regParam"),
          Map.entry("l1Ratio", "elasticNetParam"),
          Map.entry("fitIntercept", "fitIntercept"),
          Map.entry("standardize", "standardization"),
          Map.entry("tolerance", "tol"),
          Map.entry("maxRounds", "maxIter"),
          Map.entry("seed", "seed"),
          Map.entry("gatherLimit", "gatherLimit"),
          Map.entry("partitions", "numPartitions"),
          Map.entry("multiclass", "family"),
          Map.entry("positiveLabel", "labelCol"),
          Map.entry("featureNames", "featuresCol"),
          Map.entry("penaltyFactors", "penaltyFactors"),
          Map.entry("groups", "featureGroups"),
          Map.entry("lower", "lowerBoundsOnCoefficients"),
          Map.entry("upper", "upperBoundsOnCoefficients"),
          Map.entry("folds", "numFolds"),
          Map.entry("validation", "numFolds"),
          Map.entry("foldBy", "foldByCol"),
          Map.entry("offsets", "offsetCol"),
          Map.entry("event", "eventCol"),
          Map.entry("strata", "strataCol"));

  private StageJob() {}

  /** The job as far as it is known before the data: in the command line's terms, without arrays. */
  static Job of(LariatParams stage, String loss) {
    Job job =
        Job.DEFAULT
            .with(Options.loss(), loss)
            .with(Options.LAMBDA, stage.getRegParam())
            .with(Options.L1_RATIO, stage.getElasticNetParam())
            .with(Options.INTERCEPT, stage.getFitIntercept())
            .with(Options.STANDARDIZE, stage.getStandardization())
            .with(Options.TOLERANCE, stage.getTol())
            // The first round only certifies the starting model.
            .with(
                Options.MAX_ROUNDS,
                stage.getMaxIter() == Integer.MAX_VALUE ? null : Math.max(1, stage.getMaxIter()))
            .with(
                Options.GATHER_LIMIT,
                stage.isSet(stage.gatherLimit()) ? stage.getGatherLimit() : null)
            .with(Options.SEED, stage.getSeed())
            .with(Options.FOLDS, stage.getNumFolds() > 0 ? stage.getNumFolds() : null);
    for (String option : stage.getOptions()) {
      String[] pair = option.split("=", 2);
      String key = pair[0].strip();
      require(pair.length == 2, "each of the options is key=value, not " + Words.quote(option));
      require(
          !NAMES.containsKey(key),
          "in the place of the option " + key + ", use the parameter " + NAMES.get(key));
      job = job.with(Options.named(key), pair[1].strip());
    }
    Job kept = job.as(stage.getNumFolds() > 0 ? Job.Command.CV : Job.Command.FIT);
    for (String key : job.given().keySet()) {
      require(
          key.equals("lambda") || kept.given().containsKey(key),
          "the option " + key + " needs numFolds");
    }
    require(stage.getFoldByCol().isEmpty() || stage.getNumFolds() > 0, "foldByCol needs numFolds");
    require(
        stage.getFitIntercept() || !boundsIntercepts(stage),
        "bounds on the intercepts need fitIntercept");
    return kept;
  }

  static boolean boundsIntercepts(LariatParams stage) {
    return stage.isSet(stage.lowerBoundsOnIntercepts())
        || stage.isSet(stage.upperBoundsOnIntercepts());
  }

  /** The factors and groups, for vectors of this length. */
  static PenaltyShape perFeature(LariatParams stage, int width) {
    int[] groups = stage.getFeatureGroups();
    double[] factors = stage.getPenaltyFactors();
    require(
        groups.length == 0 || groups.length == width,
        "featureGroups needs " + width + " numbers, one per feature");
    require(
        factors.length == 0 || factors.length == width,
        "penaltyFactors needs " + width + " numbers, one per feature");
    int[] grouped = IntStream.range(0, groups.length).filter(j -> groups[j] >= 0).toArray();
    FeatureGroups listed =
        new FeatureGroups(
            Arrays.stream(grouped).asLongStream().toArray(),
            RowKeys.number(Arrays.stream(grouped).mapToDouble(j -> groups[j]).toArray()));
    return PenaltyShape.elasticNet(1)
        .withFactors(values(1, factors.length, j -> factors[j]))
        .withGroups(listed, 0);
  }

  /** The bounds on the coefficients: one for all outputs, or one per output. */
  static List<Bounds> bounds(LariatParams stage, int width, Classes outputs) {
    List<FeatureValues> lower =
        rows(stage, stage.lowerBoundsOnCoefficients(), Double.NEGATIVE_INFINITY, width, outputs);
    List<FeatureValues> upper =
        rows(stage, stage.upperBoundsOnCoefficients(), Double.POSITIVE_INFINITY, width, outputs);
    return IntStream.range(0, Math.max(lower.size(), upper.size()))
        .mapToObj(k -> new Bounds(lower.get(k % lower.size()), upper.get(k % upper.size())))
        .toList();
  }

  /** A warning of a fit, in the terms of a stage, which has no share of the largest λ to offer. */
  static String respell(String warning) {
    return warning.equals(Outcome.EMPTY_MODEL)
        ? "every coefficient is 0 at this regParam; try a smaller one, or let numFolds choose"
        : Flags.respell(warning, NAMES);
  }

  private static List<FeatureValues> rows(
      LariatParams stage, Param<Matrix> param, double none, int width, Classes outputs) {
    if (!stage.isSet(param)) {
      return List.of(FeatureValues.all(none));
    }
    Matrix bounds = stage.getOrDefault(param);
    require(
        bounds.numCols() == width, param.name() + " needs " + width + " columns, one per feature");
    require(
        bounds.numRows() == 1 || bounds.numRows() == outputs.count(),
        param.name()
            + " needs one row"
            + (outputs.count() == 1 ? "" : ", or " + outputs.count() + ", one per class"));
    return Arrays.stream(bounds.numRows() == 1 ? new int[1] : outputs.seen())
        .mapToObj(k -> values(none, width, j -> bounds.apply(k, j)))
        .toList();
  }

  private static FeatureValues values(double usual, int count, IntToDoubleFunction value) {
    int[] others = IntStream.range(0, count).filter(j -> value.applyAsDouble(j) != usual).toArray();
    return new FeatureValues(
        usual,
        new Coefficients(
            Arrays.stream(others).asLongStream().toArray(),
            Arrays.stream(others).mapToDouble(value).toArray()));
  }
}
