package dev.lariat.cli;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.base.Flags;
import dev.lariat.base.files.JsonObject;
import dev.lariat.data.read.RowLabels;
import dev.lariat.data.read.SideFiles;
import dev.lariat.data.read.text.Suggestions;
import dev.lariat.objective.loss.Family;
import dev.lariat.objective.loss.Losses;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Method;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The objective, but for λ. */
final class ProblemOptions {
  /** The rows' targets, and the classes' spellings as {@code model.Job} wants them. */
  record Labelled(Targets targets, List<String> classes) {}

  private final OptionSpec loss =
      OptionSpec.builder("--loss")
          .type(String.class)
          .paramLabel("LOSS")
          .initialValue("squared")
          .description(
              lossNames(false).replaceFirst(",", " (default),")
                  + "; for classes "
                  + lossNames(true)
                  + ".")
          .build();

  private final Map<String, OptionSpec> lossParameters = new LinkedHashMap<>();

  @Option(
      names = "--l1-ratio",
      paramLabel = "A",
      description = "1 is the lasso (default), 0 is ridge, and between them is the elastic net.")
  double l1Ratio = 1;

  @Option(names = "--no-intercept", description = "Fit no intercept.")
  boolean noIntercept;

  @Option(
      names = "--standardize",
      description = "Penalise as if each column had deviation 1. Coefficients keep their units.")
  boolean standardize;

  @Option(
      names = "--positive-label",
      paramLabel = "X",
      description = "The class that is +1 (default: the larger number, or the later word).")
  @Nullable String positiveLabel;

  @Option(
      names = "--multiclass",
      paramLabel = "ovr",
      description = "For more than two classes: a model for each, against the rest.")
  @Nullable String multiclass;

  @Option(
      names = "--penalty-factors",
      paramLabel = "FILE",
      description = "CSV feature,factor. A feature left out has 1; 0 means no penalty.")
  @Nullable String factors;

  @Option(
      names = "--groups",
      paramLabel = "FILE",
      description = "CSV feature,group, for the group lasso.")
  @Nullable String groups;

  @Option(
      names = "--group-ratio",
      paramLabel = "G",
      description = "The groups' share of the penalty (default: 1 with --groups, else 0).")
  @Nullable Double groupRatio;

  @Option(
      names = "--lower",
      paramLabel = "X",
      description = "The coefficients' lower bound: one number, or CSV feature,bound.")
  @Nullable String lower;

  @Option(names = "--upper", paramLabel = "X", description = "Their upper bound, likewise.")
  @Nullable String upper;

  @Option(
      names = "--feature-names",
      paramLabel = "FILE",
      description = "CSV feature,name, for input whose columns have none.")
  @Nullable String featureNames;

  List<@Nullable String> paths() {
    return Arrays.asList(factors, groups, lower, upper, featureNames);
  }

  /** Adds the flags that follow from the list of losses. */
  @Spec
  void describeLosses(CommandSpec options) {
    options.addOption(loss);
    for (Family each : Losses.all()) {
      for (Family.Parameter parameter : each.parameters()) {
        OptionSpec option =
            OptionSpec.builder(Flags.of(parameter.key()))
                .type(Double.class)
                .paramLabel("X")
                .description(
                    parameter.meaning() + " (default " + Text.number(parameter.value(), 6) + ").")
                .build();
        if (lossParameters.putIfAbsent(parameter.key(), option) == null) {
          options.addOption(option);
        }
      }
    }
  }

  Family loss() {
    Map<String, Double> given = new LinkedHashMap<>();
    lossParameters.forEach((key, option) -> given.compute(key, (k, none) -> option.getValue()));
    return Losses.named(Suggestions.choose("--loss", loss.getValue(), Losses.names()), given);
  }

  private static String lossNames(boolean forClasses) {
    return Losses.all().stream()
        .filter(each -> each.classifies() == forClasses)
        .map(Family::name)
        .collect(Collectors.joining(", "));
  }

  /** Refuses what is out of range or does not combine, and tells what a method must solve. */
  Method.Outline outline(boolean unpenalised) {
    Family chosen = loss();
    require(l1Ratio >= 0 && l1Ratio <= 1, "--l1-ratio must be from 0 to 1");
    require(groupRatio() >= 0 && groupRatio() <= 1, "--group-ratio must be from 0 to 1");
    if (multiclass != null) {
      Suggestions.choose("--multiclass", multiclass, List.of("ovr"));
    }
    require(
        chosen.classifies() || (multiclass == null && positiveLabel == null),
        (multiclass == null ? "--positive-label" : "--multiclass")
            + " needs a loss for classes, such as --loss logistic");
    require(
        multiclass == null || positiveLabel == null,
        "--positive-label does not go with --multiclass, where each class is +1 in its turn");
    return new Method.Outline(
        chosen,
        l1Ratio,
        unpenalised,
        !noIntercept,
        standardize,
        factors != null,
        lower != null || upper != null,
        groups != null,
        groupRatio());
  }

  void warnIdle(Console console) {
    if (groupRatio() == 1) {
      String reason = "the group term is the whole penalty; give a --group-ratio below 1";
      console.warnIdle("--penalty-factors", factors, reason);
      console.warnIdle("--l1-ratio", l1Ratio == 1 ? null : l1Ratio, reason);
    }
  }

  Labelled label(RowLabels labels) {
    if (!loss().classifies()) {
      return new Labelled(labels.regression(loss()), List.of());
    }
    if (multiclass != null) {
      RowLabels.Classes classes = labels.classes();
      if (classes.names().size() > 2) {
        double[] positions = Arrays.stream(classes.numbers()).asDoubleStream().toArray();
        return new Labelled(
            new Targets(positions, labels.weights(), labels.offsets()), classes.names());
      }
    }
    RowLabels.TwoClasses two = labels.twoClasses(positiveLabel);
    return new Labelled(two.targets(), List.of(two.negative(), two.positive()));
  }

  PenaltyShape penalty(SideFiles files) {
    return new PenaltyShape(
        l1Ratio,
        standardize,
        factors == null ? FeatureValues.all(1) : files.factors(factors),
        lower == null ? FeatureValues.all(Double.NEGATIVE_INFINITY) : files.lower(lower),
        upper == null ? FeatureValues.all(Double.POSITIVE_INFINITY) : files.upper(upper),
        groups == null ? FeatureGroups.NONE : files.groups(groups),
        groupRatio());
  }

  /** The options that are no files, with their defaults filled in. */
  JsonObject values() {
    return Losses.fields(loss())
        .put("l1Ratio", l1Ratio)
        .put("fitIntercept", !noIntercept)
        .put("standardize", standardize)
        .put("groupRatio", groupRatio());
  }

  JsonObject settings() {
    return values()
        .putPresent("positiveLabel", positiveLabel)
        .putPresent("multiclass", multiclass)
        .putPresent("penaltyFactors", factors)
        .putPresent("groups", groups)
        .putPresent("lower", lower)
        .putPresent("upper", upper)
        .putPresent("featureNames", featureNames);
  }

  /** Such as "logistic loss, elastic net". */
  String describe() {
    String net = l1Ratio == 1 ? "lasso" : l1Ratio == 0 ? "ridge" : "elastic net";
    String grouped = groupRatio() == 1 ? "group lasso" : net + " and group lasso";
    return loss().name() + " loss, " + (groupRatio() == 0 ? net : grouped);
  }

  private double groupRatio() {
    return groupRatio != null ? groupRatio : groups == null ? 0 : 1;
  }
}
