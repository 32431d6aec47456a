package dev.lariat.cli;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.IterationBounds;
import dev.lariat.base.WrongCallException;
import dev.lariat.data.read.text.Suggestions;
import dev.lariat.data.read.text.Words;
import dev.lariat.solve.reference.theory.DescentBounds;
import dev.lariat.solve.reference.theory.Goal;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code lariat bounds}: every theorem whose quantities were given. */
@Command(
    name = "bounds",
    description = {
      "Print how many iterations bring F - F* below EPS with probability 1 - RHO, by the theorems"
          + " of Richtarik and Takac. Each theorem whose quantities are given gets a line."
    },
    footer = {
      "%nExamples:",
      "  lariat bounds ucdc --initial-error 10 --accuracy 1e-3 --blocks 1000 --squared-radius 4",
      "  lariat bounds rcds --initial-error 10 --accuracy 1e-9 --loss-convexity 1e-4",
      "  lariat bounds nsync --initial-error 1 --accuracy 1e-6 --lipschitz 1,1,1 --ridge 0.05,1,1"
    })
final class BoundsCommand extends Subcommand {
  @Parameters(paramLabel = "METHOD", description = "ucdc, rcds or nsync.")
  String method = "";

  @Option(
      names = "--initial-error",
      paramLabel = "E",
      required = true,
      description = "F(x0) - F*, or a number above it, such as the first gap of a fit.")
  double initialError;

  @Option(names = "--accuracy", paramLabel = "EPS", required = true, description = "The aim.")
  double accuracy;

  @Option(
      names = "--risk",
      paramLabel = "RHO",
      description = "The chance of missing it (default 0.01).")
  double risk = 0.01;

  @Option(names = "--blocks", paramLabel = "N", description = "ucdc: the number of blocks.")
  @Nullable Long blocks;

  @Option(
      names = "--squared-radius",
      paramLabel = "R2",
      description =
          "The level set's squared radius: for ucdc in the norm of L (Theorem 5, restarting), for"
              + " rcds in that of L/p (Theorem 12).")
  @Nullable Double squaredRadius;

  @Option(
      names = "--loss-convexity",
      paramLabel = "MU",
      description = "The strong convexity of f in the same norm (Theorems 7, 8 and 13).")
  @Nullable Double lossConvexity;

  @Option(
      names = "--penalty-convexity",
      paramLabel = "MU",
      description = "ucdc: that of the penalty (Theorems 7 and 8).")
  @Nullable Double penaltyConvexity;

  @Option(
      names = "--squared-distance",
      paramLabel = "D2",
      description = "ucdc: |x0 - x*|^2 in the norm of L (Theorem 10).")
  @Nullable Double squaredDistance;

  @Option(
      names = "--iterations",
      paramLabel = "K",
      description = "ucdc: the iterations for Theorem 7 (default: those of Theorem 8).")
  @Nullable Double iterations;

  @Option(
      names = "--lipschitz",
      paramLabel = "L",
      split = ",",
      description = "nsync: each coordinate's Lipschitz constant.")
  double[] lipschitz = new double[0];

  @Option(
      names = "--ridge",
      paramLabel = "V",
      split = ",",
      description = "nsync: each coordinate's ridge weight, the paper's gamma times v.")
  double[] ridge = new double[0];

  @Option(names = "--tau", paramLabel = "N", description = "nsync: also bound tau-nice sampling.")
  @Nullable Integer tau;

  @Option(
      names = "--degree",
      paramLabel = "OMEGA",
      description = "nsync: the most entries in a row (default: all coordinates).")
  @Nullable Integer degree;

  private final List<String> lines = new ArrayList<>();

  @Override
  int run() {
    List<String> methods = List.of("ucdc", "rcds", "nsync");
    if (!methods.contains(method)) {
      throw new WrongCallException(
          ("there are no bounds for " + Words.quote(method))
              + Suggestions.didYouMean(method, methods)
              + "\nMETHOD is ucdc, rcds or nsync.");
    }
    Goal goal = new Goal(initialError, accuracy, risk);
    require(
        method.equals("nsync")
            || (lipschitz.length + ridge.length == 0 && tau == null && degree == null),
        "--lipschitz, --ridge, --tau and --degree are for nsync");
    require(
        method.equals("ucdc")
            || (blocks == null
                && penaltyConvexity == null
                && squaredDistance == null
                && iterations == null),
        "--blocks, --penalty-convexity, --squared-distance and --iterations are for ucdc");
    switch (method) {
      case "ucdc" -> ucdc(goal);
      case "rcds" -> rcds(goal);
      default -> nsync();
    }
    console()
        .result(
            ("Iterations for F - F* <= " + number(accuracy))
                + (" with probability at least 1 - " + number(risk) + ":"));
    lines.forEach(console()::result);
    return Status.DONE;
  }

  private void ucdc(Goal goal) {
    if (blocks == null) {
      throw new WrongCallException("ucdc's bounds need --blocks");
    }
    long n = blocks;
    if (squaredRadius != null) {
      line("Theorem 5 (i)", DescentBounds.theorem5i(goal, n, squaredRadius), "convex");
      double second = DescentBounds.theorem5ii(goal, n, squaredRadius);
      if (Double.isFinite(second)) {
        line("Theorem 5 (ii)", second, "convex");
      }
      int runs = DescentBounds.restarts(goal);
      double length = DescentBounds.restartLength(goal, n, squaredRadius);
      long passes = (long) Math.ceil(length / (double) n);
      line("restarting", runs * length, "--restarts " + runs + " --restart-passes " + passes);
    }
    if (lossConvexity != null || penaltyConvexity != null) {
      double loss = lossConvexity == null ? 0 : lossConvexity;
      double penalty = penaltyConvexity == null ? 0 : penaltyConvexity;
      double enough = DescentBounds.theorem8(goal, n, loss, penalty);
      line("Theorem 8", enough, "strongly convex");
      double k = iterations == null ? enough : iterations;
      double expected = DescentBounds.theorem7(initialError, n, loss, penalty, k);
      line("Theorem 7", k, "after these, the mean of F - F* is at most " + number(expected));
    } else {
      require(iterations == null, "--iterations needs --loss-convexity or --penalty-convexity");
    }
    if (squaredDistance != null) {
      line(
          "Theorem 10",
          DescentBounds.theorem10(goal, n, squaredDistance),
          "--regularize " + number(DescentBounds.regularization(goal, squaredDistance)));
    }
    require(
        !lines.isEmpty(),
        "give --squared-radius, --squared-distance, --loss-convexity or --penalty-convexity");
  }

  private void rcds(Goal goal) {
    if (squaredRadius != null) {
      line("Theorem 12", DescentBounds.theorem12(goal, squaredRadius), "convex");
    }
    if (lossConvexity != null) {
      line("Theorem 13", DescentBounds.theorem13(goal, lossConvexity), "strongly convex");
    }
    require(!lines.isEmpty(), "give --squared-radius or --loss-convexity");
  }

  private void nsync() {
    require(
        squaredRadius == null && lossConvexity == null,
        "--squared-radius and --loss-convexity are for ucdc and rcds");
    require(lipschitz.length > 0, "nsync's bounds need --lipschitz and --ridge");
    IterationBounds bounds = IterationBounds.of(initialError, accuracy, risk);
    int n = lipschitz.length;
    int omega = degree == null ? n : degree;
    double best = IterationBounds.nsyncLeastComplexity(lipschitz, ridge, 1, omega);
    line("optimal serial", bounds.nsync(best), "Lambda " + number(best) + ", the lower bound");
    nice(bounds, "uniform serial", 1, omega);
    if (tau != null) {
      nice(bounds, tau + "-nice", tau, omega);
    }
    nice(bounds, "fully parallel", n, omega);
    lines.add(
        Arrays.stream(IterationBounds.optimalProbabilities(lipschitz, ridge))
            .mapToObj(BoundsCommand::number)
            .collect(Collectors.joining(", ", "Optimal serial probabilities: ", "")));
  }

  private void nice(IterationBounds bounds, String label, int size, int omega) {
    double complexity = IterationBounds.nsyncComplexity(lipschitz, ridge, size, omega);
    double least = IterationBounds.nsyncLeastComplexity(lipschitz, ridge, size, omega);
    line(
        label,
        bounds.nsync(complexity),
        "Lambda " + number(complexity) + ", lower bound " + number(least));
  }

  private void line(String label, double count, String remark) {
    String format = count < 1e15 ? "  %-15s %,19.0f  %s" : "  %-15s %19.4g  %s";
    lines.add(String.format(Locale.ROOT, format, label, count, remark));
  }

  private static String number(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(6)).stripTrailingZeros();
    return value >= 1e-4 && value < 1e9
        ? rounded.toPlainString()
        : rounded.toString().replace('E', 'e');
  }
}
