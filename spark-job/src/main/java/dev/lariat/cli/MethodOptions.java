package dev.lariat.cli;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.base.WrongCallException;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.data.read.SideFiles;
import dev.lariat.data.read.text.Suggestions;
import dev.lariat.data.read.text.Words;
import dev.lariat.solve.Methods;
import dev.lariat.solve.common.Method;
import dev.lariat.solve.reference.Algorithm;
import dev.lariat.solve.reference.Apcg;
import dev.lariat.solve.reference.Ccd;
import dev.lariat.solve.reference.Ccm;
import dev.lariat.solve.reference.Ista;
import dev.lariat.solve.reference.Nsync;
import dev.lariat.solve.reference.PrimalMethod;
import dev.lariat.solve.reference.Rcdc;
import dev.lariat.solve.reference.Rcds;
import dev.lariat.solve.reference.RoundPlan;
import dev.lariat.solve.reference.Scd;
import dev.lariat.solve.reference.StepConstant;
import dev.lariat.solve.reference.Ucdc;
import dev.lariat.solve.reference.sampling.Sampling;
import dev.lariat.solve.reference.sampling.Subsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The method, and the options of the published methods. An option that would be idle is refused.
 */
final class MethodOptions {
  private static final List<String> SAMPLINGS =
      List.of("uniform", "lipschitz", "shrinking", "optimal");
  private static final List<String> IN_ROUNDS =
      List.of("rcdc", "ucdc", "rcds", "nsync", "ista", "ccd", "ccm", "scd", "apcg");
  private static final List<String> RANDOM = List.of("rcdc", "ucdc", "rcds", "nsync", "scd");

  @Option(
      names = "--method",
      paramLabel = "M",
      description =
          "auto (default, and the fastest), or a published method: rcdc, ucdc, rcds, nsync, ista,"
              + " ccd, ccm, scd, apcg, sdca, afg.")
  String name = "auto";

  @Option(
      names = "--sampling",
      paramLabel = "S",
      description =
          "uniform (default), or a CSV file feature,probability. For rcdc and rcds also lipschitz"
              + " or shrinking; for nsync also optimal.")
  @Nullable String sampling;

  @Option(
      names = "--sampling-power",
      paramLabel = "A",
      description = "lipschitz: draw in proportion to L^A, A from 0 to 1 (default 1).")
  @Nullable Double power;

  @Option(
      names = "--switch-after",
      paramLabel = "PASSES",
      description = "lipschitz: draw uniformly after so many passes (default never).")
  @Nullable Double switchAfter;

  @Option(
      names = "--shrink-share",
      paramLabel = "Q",
      description = "shrinking: the share of draws from the support (default 0.9).")
  @Nullable Double shrinkShare;

  @Option(
      names = "--shrink-after",
      paramLabel = "PASSES",
      description = "shrinking: uniform passes before it begins (default 5).")
  @Nullable Double shrinkAfter;

  @Option(
      names = "--tau",
      paramLabel = "N",
      description = "nsync: features updated together, or all (default 1).")
  @Nullable String tau;

  @Option(
      names = "--sets",
      paramLabel = "FILE",
      description =
          "nsync: CSV feature,set. An iteration draws a set, then tau of its features. A file for"
              + " --sampling is then CSV set,probability.")
  @Nullable String sets;

  @Option(
      names = "--step-constant",
      paramLabel = "C",
      description =
          "ccd, scd: step by 1/L of the whole gradient (gradient, ccd's default) or of the"
              + " steepest coordinate (coordinate, scd's default).")
  @Nullable String stepConstant;

  @Option(
      names = "--check-isotonicity",
      description = "ista, ccd, ccm: say whether Saha and Tewari's ordering is proved here.")
  @Nullable Boolean isotonicity;

  @Option(
      names = "--regularize",
      paramLabel = "MU",
      description = "rcdc, ucdc: take the steps of F + MU/2 |x - x0|^2 in the norm of L.")
  @Nullable Double regularization;

  @Option(
      names = "--restarts",
      paramLabel = "R",
      description = "Make R runs from the start, and go on from the best. Needs --restart-passes.")
  @Nullable Integer restarts;

  @Option(names = "--restart-passes", paramLabel = "P", description = "The length of those runs.")
  @Nullable Double restartPasses;

  @Option(
      names = "--passes-per-round",
      paramLabel = "P",
      description = "A published method's passes over each partition in a round (default 1).")
  @Nullable Double passes;

  @Option(
      names = "--updates-per-round",
      paramLabel = "N",
      description = "The same as a number of updates in each partition.")
  @Nullable Long updates;

  @Option(
      names = "--convexity",
      paramLabel = "MU",
      description = "apcg: the strong convexity, from 0 to 1 (default: from the problem).")
  @Nullable Double convexity;

  @Option(
      names = "--no-momentum-restart",
      description = "apcg without strong convexity: never drop the momentum, as in the paper.")
  @Nullable Boolean noMomentumRestart;

  /** Refuses what does not combine. It reads no file. */
  void check(Method.Outline outline) {
    build(null).check(outline);
  }

  /** Warns of the options that only a single partition follows, once the data has settled it. */
  void warnIdle(Console console, int partitions) {
    if (partitions > 1) {
      String reason = "it needs --partitions 1, and this run has " + partitions;
      console.warnIdle("--convexity", convexity, reason);
      console.warnIdle("--no-momentum-restart", noMomentumRestart, reason);
    }
  }

  /** The method, with its files read. */
  Method method(SideFiles files) {
    return build(files);
  }

  /** The files that {@link #method} reads. */
  List<String> files() {
    return Stream.of(samplingFile(), sets).filter(Objects::nonNull).toList();
  }

  /** The options that were given, by flag, without {@code --method}. */
  Map<String, Object> given() {
    Map<String, Object> given = new LinkedHashMap<>();
    for (Flag flag : flags()) {
      if (flag.value() != null) {
        given.put(flag.name(), flag.value());
      }
    }
    return given;
  }

  private record Flag(String name, @Nullable Object value, List<String> methods) {}

  private List<Flag> flags() {
    List<String> sampled = List.of("rcdc", "rcds");
    return List.of(
        new Flag("--sampling", sampling, takers(samplingName())),
        new Flag("--sampling-power", power, sampled),
        new Flag("--switch-after", switchAfter, sampled),
        new Flag("--shrink-share", shrinkShare, sampled),
        new Flag("--shrink-after", shrinkAfter, sampled),
        new Flag("--tau", tau, List.of("nsync")),
        new Flag("--sets", sets, List.of("nsync")),
        new Flag("--step-constant", stepConstant, List.of("ccd", "scd")),
        new Flag("--check-isotonicity", isotonicity, List.of("ista", "ccd", "ccm")),
        new Flag("--regularize", regularization, List.of("rcdc", "ucdc")),
        new Flag("--restarts", restarts, RANDOM),
        new Flag("--restart-passes", restartPasses, RANDOM),
        new Flag("--passes-per-round", passes, IN_ROUNDS),
        new Flag("--updates-per-round", updates, IN_ROUNDS),
        new Flag("--convexity", convexity, List.of("apcg")),
        new Flag("--no-momentum-restart", noMomentumRestart, List.of("apcg")));
  }

  private static List<String> takers(String sampling) {
    return switch (sampling) {
      case "uniform" -> List.of("rcdc", "ucdc", "rcds", "nsync", "scd", "apcg", "sdca");
      case "lipschitz", "shrinking" -> List.of("rcdc", "rcds");
      case "optimal" -> List.of("nsync");
      default -> List.of("rcdc", "rcds", "nsync");
    };
  }

  /** Without side files, laws from files stand in as empty ones: good only for a check. */
  private Method build(@Nullable SideFiles files) {
    refuseIdleOptions();
    if (name.equals("apcg")) {
      return new Apcg(
          or(convexity, Double.NaN), !Boolean.TRUE.equals(noMomentumRestart), schedule());
    }
    if (!IN_ROUNDS.contains(name)) {
      return Methods.named(name);
    }
    double mu = or(regularization, 0);
    Algorithm algorithm =
        switch (name) {
          case "rcdc" -> new Rcdc(sampling(files), mu);
          case "ucdc" -> new Ucdc(mu);
          case "rcds" -> new Rcds(sampling(files));
          case "nsync" -> new Nsync(subsets(files), samplingName().equals("optimal"));
          case "ccd" -> new Ccd(stepConstant(StepConstant.GRADIENT));
          case "scd" -> new Scd(stepConstant(StepConstant.COORDINATE));
          case "ccm" -> new Ccm();
          default -> new Ista();
        };
    return new PrimalMethod(algorithm, schedule(), Boolean.TRUE.equals(isotonicity));
  }

  private void refuseIdleOptions() {
    require(
        Methods.NAMES.contains(name),
        ("there is no method " + Words.quote(name))
            + Suggestions.didYouMean(name, Methods.NAMES)
            + ("\n--method takes " + String.join(", ", Methods.NAMES) + "."));
    String file = samplingFile();
    if (file != null && file.matches("[A-Za-z]+")) {
      throw new WrongCallException(
          ("there is no sampling " + Words.quote(file))
              + Suggestions.didYouMean(file, SAMPLINGS)
              + ("\n--sampling takes " + String.join(", ", SAMPLINGS))
              + (", or a file; write ./" + file + " for one of that name."));
    }
    for (Flag flag : flags()) {
      require(
          flag.value() == null || flag.methods().contains(name),
          (flag.name().equals("--sampling") ? "--sampling " + sampling : flag.name())
              + (" does not apply to --method " + name + ": use it with --method ")
              + String.join(" or ", flag.methods()));
    }
    require(
        (power == null && switchAfter == null) || samplingName().equals("lipschitz"),
        "--sampling-power and --switch-after need --sampling lipschitz");
    require(
        (shrinkShare == null && shrinkAfter == null) || samplingName().equals("shrinking"),
        "--shrink-share and --shrink-after need --sampling shrinking");
  }

  private RoundPlan schedule() {
    require(
        passes == null || updates == null,
        "give either --passes-per-round or --updates-per-round, not both");
    require(updates == null || updates >= 1, "--updates-per-round must be at least 1");
    require(
        (restarts == null) == (restartPasses == null),
        "--restarts and --restart-passes go together; lariat bounds computes both");
    return new RoundPlan(
        or(passes, 1),
        updates == null ? 0 : updates,
        restarts == null ? 1 : restarts,
        or(restartPasses, 1));
  }

  private Sampling sampling(@Nullable SideFiles files) {
    return switch (samplingName()) {
      case "uniform" -> Sampling.UNIFORM;
      case "lipschitz" ->
          new Sampling.Lipschitz(or(power, 1), or(switchAfter, Double.POSITIVE_INFINITY));
      case "shrinking" -> new Sampling.Shrinking(or(shrinkShare, 0.9), or(shrinkAfter, 5));
      default -> probabilities(files);
    };
  }

  private Sampling.Given probabilities(@Nullable SideFiles files) {
    return new Sampling.Given(
        files == null ? Coefficients.NONE : files.probabilities(samplingName()));
  }

  private Subsets subsets(@Nullable SideFiles files) {
    String file = samplingFile();
    if (sets == null) {
      require(
          file == null || tau() == 1,
          "a probability for each feature needs --tau 1; for more, give --sets and a probability"
              + " for each set");
      return file == null ? Subsets.nice(tau()) : Subsets.serial(probabilities(files));
    }
    if (files == null) {
      return new Subsets(tau(), new long[1][0], new double[] {1});
    }
    Map<String, long[]> named = files.sets(sets);
    double[] weights =
        file == null
            ? named.values().stream().mapToDouble(set -> 1).toArray()
            : files.setProbabilities(file, List.copyOf(named.keySet()));
    return new Subsets(tau(), named.values().toArray(long[][]::new), weights);
  }

  private int tau() {
    if (tau == null) {
      return 1;
    }
    require(tau.matches("all|[1-9][0-9]{0,8}"), "--tau takes a whole number from 1, or all");
    return tau.equals("all") ? Subsets.ALL : Integer.parseInt(tau);
  }

  private StepConstant stepConstant(StepConstant fallback) {
    if (stepConstant == null) {
      return fallback;
    }
    return switch (stepConstant) {
      case "gradient" -> StepConstant.GRADIENT;
      case "coordinate" -> StepConstant.COORDINATE;
      default -> throw new WrongCallException("--step-constant takes gradient or coordinate");
    };
  }

  private String samplingName() {
    return sampling == null ? "uniform" : sampling;
  }

  private @Nullable String samplingFile() {
    return SAMPLINGS.contains(samplingName()) ? null : sampling;
  }

  private static double or(@Nullable Double value, double fallback) {
    return value == null ? fallback : value;
  }
}
