package dev.lariat.app.job;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.base.WrongCallException;
import dev.lariat.base.files.JsonObject;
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
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The method, and the options of the published methods. An option that would be idle is refused.
 */
public final class MethodOptions {
  private static final List<String> SAMPLINGS =
      List.of("uniform", "lipschitz", "shrinking", "optimal");
  private static final List<String> IN_ROUNDS =
      List.of("rcdc", "ucdc", "rcds", "nsync", "ista", "ccd", "ccm", "scd", "apcg");
  private static final List<String> RANDOM = List.of("rcdc", "ucdc", "rcds", "nsync", "scd");

  private static final List<String> SAMPLED = List.of("rcdc", "rcds");

  public static final Setting<String> METHOD =
      Setting.text(
              "method",
              "M",
              "auto (default, and the fastest), or a published method: rcdc, ucdc, rcds, nsync, ista,"
                  + " ccd, ccm, scd, apcg, sdca, afg.")
          .byDefault("auto");
  private static final Setting<String> SAMPLING =
      Setting.text(
          "sampling",
          "S",
          "uniform (default), or a CSV file feature,probability. For rcdc and rcds also lipschitz"
              + " or shrinking; for nsync also optimal.");
  private static final Setting<Double> SAMPLING_POWER =
      Setting.number(
          "samplingPower", "A", "lipschitz: draw in proportion to L^A, A from 0 to 1 (default 1).");
  private static final Setting<Double> SWITCH_AFTER =
      Setting.number(
          "switchAfter",
          "PASSES",
          "lipschitz: draw uniformly after so many passes (default never).");
  private static final Setting<Double> SHRINK_SHARE =
      Setting.number(
          "shrinkShare", "Q", "shrinking: the share of draws from the support (default 0.9).");
  private static final Setting<Double> SHRINK_AFTER =
      Setting.number(
          "shrinkAfter", "PASSES", "shrinking: uniform passes before it begins (default 5).");
  private static final Setting<String> TAU =
      Setting.text("tau", "N", "nsync: features updated together, or all (default 1).");
  private static final Setting<String> SETS =
      Setting.text(
          "sets",
          "FILE",
          "nsync: CSV feature,set. An iteration draws a set, then tau of its features. A file for"
              + " --sampling is then CSV set,probability.");
  private static final Setting<String> STEP_CONSTANT =
      Setting.text(
          "stepConstant",
          "C",
          "ccd, scd: step by 1/L of the whole gradient (gradient, ccd's default) or of the"
              + " steepest coordinate (coordinate, scd's default).");
  private static final Setting<Boolean> CHECK_ISOTONICITY =
      Setting.toggle(
          "checkIsotonicity",
          "ista, ccd, ccm: say whether Saha and Tewari's ordering is proved here.");
  public static final Setting<Double> REGULARIZE =
      Setting.number(
          "regularize",
          "MU",
          "rcdc, ucdc: take the steps of F + MU/2 |x - x0|^2 in the norm of L.");
  private static final Setting<Long> RESTARTS =
      Setting.whole(
              "restarts",
              "R",
              "Make R runs from the start, and go on from the best. Needs --restart-passes.")
          .must("be from 1 to 1,000,000,000", n -> n >= 1 && n <= 1_000_000_000);
  private static final Setting<Double> RESTART_PASSES =
      Setting.number("restartPasses", "P", "The length of those runs.");
  private static final Setting<Double> PASSES_PER_ROUND =
      Setting.number(
          "passesPerRound",
          "P",
          "A published method's passes over each partition in a round (default 1).");
  private static final Setting<Long> UPDATES_PER_ROUND =
      Setting.whole("updatesPerRound", "N", "The same as a number of updates in each partition.")
          .must("be at least 1", n -> n >= 1);
  public static final Setting<Double> CONVEXITY =
      Setting.number(
          "convexity",
          "MU",
          "apcg: the strong convexity, from 0 to 1 (default: from the problem).");
  public static final Setting<Boolean> NO_MOMENTUM_RESTART =
      Setting.toggle(
          "noMomentumRestart",
          "apcg without strong convexity: never drop the momentum, as in the paper.");

  /** An option, and the methods that take it. */
  private record Use(Setting<?> option, List<String> methods) {}

  private final Job job;
  private final String name;
  private final String sampling;
  private final @Nullable SideFiles files;

  private MethodOptions(Job job, @Nullable SideFiles files) {
    this.job = job;
    this.name = job.get(METHOD);
    this.sampling = job.find(SAMPLING).orElse("uniform");
    this.files = files;
  }

  /**
   * The job's method.
   *
   * @param files null for a check before any file is read: empty distributions take their place
   */
  public static Method method(Job job, @Nullable SideFiles files) {
    return new MethodOptions(job, files).build();
  }

  /** The files that the method reads. */
  public static List<String> files(Job job) {
    return Stream.concat(
            job.find(SAMPLING).filter(word -> !SAMPLINGS.contains(word)).stream(),
            job.find(SETS).stream())
        .toList();
  }

  static List<Setting<?>> all() {
    return Stream.<Setting<?>>concat(Stream.of(METHOD), uses("uniform").stream().map(Use::option))
        .toList();
  }

  /** The method, and by flag the options that were given. */
  static JsonObject fields(Job job) {
    JsonObject given = new JsonObject();
    uses("uniform")
        .forEach(use -> given.putPresent(use.option().flag(), job.find(use.option()).orElse(null)));
    return new JsonObject()
        .put("method", job.get(METHOD))
        .putPresent("methodOptions", given.names().isEmpty() ? null : given);
  }

  private static List<Use> uses(String sampling) {
    return List.of(
        new Use(SAMPLING, takers(sampling)),
        new Use(SAMPLING_POWER, SAMPLED),
        new Use(SWITCH_AFTER, SAMPLED),
        new Use(SHRINK_SHARE, SAMPLED),
        new Use(SHRINK_AFTER, SAMPLED),
        new Use(TAU, List.of("nsync")),
        new Use(SETS, List.of("nsync")),
        new Use(STEP_CONSTANT, List.of("ccd", "scd")),
        new Use(CHECK_ISOTONICITY, List.of("ista", "ccd", "ccm")),
        new Use(REGULARIZE, List.of("rcdc", "ucdc")),
        new Use(RESTARTS, RANDOM),
        new Use(RESTART_PASSES, RANDOM),
        new Use(PASSES_PER_ROUND, IN_ROUNDS),
        new Use(UPDATES_PER_ROUND, IN_ROUNDS),
        new Use(CONVEXITY, List.of("apcg")),
        new Use(NO_MOMENTUM_RESTART, List.of("apcg")));
  }

  private static List<String> takers(String sampling) {
    return switch (sampling) {
      case "uniform" -> List.of("rcdc", "ucdc", "rcds", "nsync", "scd", "apcg", "sdca");
      case "lipschitz", "shrinking" -> List.of("rcdc", "rcds");
      case "optimal" -> List.of("nsync");
      default -> List.of("rcdc", "rcds", "nsync");
    };
  }

  private Method build() {
    refuseIdleOptions();
    if (name.equals("apcg")) {
      return new Apcg(or(CONVEXITY, Double.NaN), !job.has(NO_MOMENTUM_RESTART), schedule());
    }
    if (!IN_ROUNDS.contains(name)) {
      return Methods.named(name);
    }
    Algorithm algorithm =
        switch (name) {
          case "rcdc" -> new Rcdc(sampling(), or(REGULARIZE, 0));
          case "ucdc" -> new Ucdc(or(REGULARIZE, 0));
          case "rcds" -> new Rcds(sampling());
          case "nsync" -> new Nsync(subsets(), sampling.equals("optimal"));
          case "ccd" -> new Ccd(stepConstant("gradient"));
          case "scd" -> new Scd(stepConstant("coordinate"));
          case "ccm" -> new Ccm();
          default -> new Ista();
        };
    return new PrimalMethod(algorithm, schedule(), job.has(CHECK_ISOTONICITY));
  }

  private void refuseIdleOptions() {
    require(
        Methods.NAMES.contains(name),
        ("there is no method " + Words.quote(name))
            + Suggestions.didYouMean(name, Methods.NAMES)
            + ("\n--method takes " + String.join(", ", Methods.NAMES) + "."));
    if (!SAMPLINGS.contains(sampling) && sampling.matches("[A-Za-z]+")) {
      throw new WrongCallException(
          ("there is no sampling " + Words.quote(sampling))
              + Suggestions.didYouMean(sampling, SAMPLINGS)
              + ("\n--sampling takes " + String.join(", ", SAMPLINGS))
              + (", or a file; write ./" + sampling + " for one of that name."));
    }
    for (Use use : uses(sampling)) {
      require(
          !job.has(use.option()) || use.methods().contains(name),
          (use.option().flag() + (use.option().equals(SAMPLING) ? " " + sampling : ""))
              + (" does not apply to --method " + name + ": use it with --method ")
              + String.join(" or ", use.methods()));
    }
    require(
        !(job.has(SAMPLING_POWER) || job.has(SWITCH_AFTER)) || sampling.equals("lipschitz"),
        "--sampling-power and --switch-after need --sampling lipschitz");
    require(
        !(job.has(SHRINK_SHARE) || job.has(SHRINK_AFTER)) || sampling.equals("shrinking"),
        "--shrink-share and --shrink-after need --sampling shrinking");
  }

  private RoundPlan schedule() {
    require(
        !job.has(PASSES_PER_ROUND) || !job.has(UPDATES_PER_ROUND),
        "give either --passes-per-round or --updates-per-round, not both");
    require(
        job.has(RESTARTS) == job.has(RESTART_PASSES),
        "--restarts and --restart-passes go together; lariat bounds computes both");
    return new RoundPlan(
        or(PASSES_PER_ROUND, 1),
        job.find(UPDATES_PER_ROUND).orElse(0L),
        job.find(RESTARTS).orElse(1L).intValue(),
        or(RESTART_PASSES, 1));
  }

  private Sampling sampling() {
    return switch (sampling) {
      case "uniform" -> Sampling.UNIFORM;
      case "lipschitz" ->
          new Sampling.Lipschitz(or(SAMPLING_POWER, 1), or(SWITCH_AFTER, Double.POSITIVE_INFINITY));
      case "shrinking" -> new Sampling.Shrinking(or(SHRINK_SHARE, 0.9), or(SHRINK_AFTER, 5));
      default -> probabilities();
    };
  }

  private Sampling.Given probabilities() {
    return new Sampling.Given(files == null ? Coefficients.NONE : files.probabilities(sampling));
  }

  private Subsets subsets() {
    boolean named = SAMPLINGS.contains(sampling);
    if (!job.has(SETS)) {
      require(
          named || tau() == 1,
          "a probability for each feature needs --tau 1; for more, give --sets and a probability for each set");
      return named ? Subsets.nice(tau()) : Subsets.serial(probabilities());
    }
    if (files == null) {
      return new Subsets(tau(), new long[1][0], new double[] {1});
    }
    Map<String, long[]> sets = files.sets(job.get(SETS));
    double[] weights =
        named
            ? sets.values().stream().mapToDouble(set -> 1).toArray()
            : files.setProbabilities(sampling, List.copyOf(sets.keySet()));
    return new Subsets(tau(), sets.values().toArray(long[][]::new), weights);
  }

  private int tau() {
    String tau = job.find(TAU).orElse("1");
    require(tau.matches("all|[1-9][0-9]{0,8}"), "--tau takes a whole number from 1, or all");
    return tau.equals("all") ? Subsets.ALL : Integer.parseInt(tau);
  }

  private StepConstant stepConstant(String fallback) {
    return switch (job.find(STEP_CONSTANT).orElse(fallback)) {
      case "gradient" -> StepConstant.GRADIENT;
      case "coordinate" -> StepConstant.COORDINATE;
      default -> throw new WrongCallException("--step-constant takes gradient or coordinate");
    };
  }

  private double or(Setting<Double> option, double fallback) {
    return job.find(option).orElse(fallback);
  }
}
