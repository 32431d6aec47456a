package dev.lariat.benchmarks.papers;

import dev.lariat.base.Seeds;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.data.synthetic.LassoRecipe;
import dev.lariat.solve.reference.Algorithm;
import dev.lariat.solve.reference.Ista;
import dev.lariat.solve.reference.LocalProblem;
import dev.lariat.solve.reference.Rcdc;
import dev.lariat.solve.reference.Ucdc;
import dev.lariat.solve.reference.sampling.Sampling;
import java.util.Locale;
import java.util.SplittableRandom;

/**
 * F − F* against passes on a generated lasso, for the experiments of section 6.1 of Richtárik and
 * Takáč's paper on block-coordinate descent. Every combination of the lists is run, from x = 0.
 *
 * <ul>
 *   <li>{@code rows, columns, entries} (of a column), {@code support, seed}: the recipe
 *   <li>{@code signals}: factors of x*; {@code penalised}: 1, or 0 for λ = 0
 *   <li>{@code constants}: factors of the Lipschitz constants: same, uniform:LOW:HIGH, log:LOW:HIGH
 *       or two:LOW:HIGH:SHARE_OF_HIGH
 *   <li>{@code methods}: ucdc, ista, lipschitz:POWER:SWITCH or shrinking:Q:K0, times in passes
 *   <li>{@code runs}: repeats with other draws
 *   <li>{@code every}: passes between lines; {@code passes} and {@code until}: stop after so many,
 *       or at that share of the first error
 * </ul>
 *
 * <p>The last line of a run takes its error from x alone, as a check on the others.
 */
public final class LassoErrors {
  private LassoErrors() {}

  public static void main(String[] words) {
    Arguments arguments =
        new Arguments(
            words,
            "rows=2000",
            "columns=1000",
            "entries=50",
            "support=100",
            "seed=1",
            "signals=1",
            "penalised=1",
            "constants=same",
            "methods=ucdc",
            "runs=1",
            "every=1",
            "passes=100",
            "until=1e-24");
    int columns = arguments.count("columns");
    KnownLasso plain =
        KnownLasso.of(
            new LassoRecipe(
                arguments.count("rows"),
                columns,
                arguments.count("entries"),
                arguments.count("support"),
                arguments.count("seed")));
    System.out.println(
        "signal,penalised,constants,method,run,passes,error,relative,nonzeros,correct");
    for (String signal : arguments.texts("signals")) {
      for (String penalised : arguments.texts("penalised")) {
        for (String constants : arguments.texts("constants")) {
          KnownLasso lasso = plain.withSignal(Double.parseDouble(signal));
          lasso = penalised.equals("0") ? lasso.unpenalised() : lasso;
          lasso =
              constants.equals("same") ? lasso : lasso.withLipschitz(factors(constants, columns));
          for (String method : arguments.texts("methods")) {
            String label = String.join(",", signal, penalised, constants, method);
            for (int run = 0; run < arguments.count("runs"); run++) {
              trace(label, run, lasso, algorithm(method), arguments);
            }
          }
        }
      }
    }
  }

  private static void trace(
      String label, int run, KnownLasso lasso, Algorithm algorithm, Arguments arguments) {
    LocalProblem problem = lasso.start();
    SplittableRandom random = Seeds.stream(arguments.count("seed"), run, 0);
    double every =
        algorithm instanceof Ista
            ? Math.ceil(arguments.number("every"))
            : arguments.number("every");
    long updates = Math.max(1, Math.round(every * problem.blocks()));
    double first = lasso.error(problem);
    for (long done = 0; ; done += updates) {
      double passes = (double) done / problem.blocks();
      double error = lasso.error(problem);
      boolean last =
          passes >= arguments.number("passes") || error <= arguments.number("until") * first;
      error = last ? lasso.freshError(problem.x()) : error;
      System.out.printf(
          Locale.ROOT,
          "%s,%d,%s,%.4e,%.4e,%d,%d%n",
          label,
          run,
          passes,
          error,
          error / first,
          Vectors.nonzeros(problem.x()),
          lasso.correctNonzeros(problem.x()));
      if (last) {
        return;
      }
      algorithm.run(problem, done, updates, random);
    }
  }

  private static Algorithm algorithm(String description) {
    String[] parts = description.split(":", -1);
    return switch (parts[0]) {
      case "ucdc" -> new Ucdc();
      case "ista" -> new Ista();
      case "lipschitz" -> new Rcdc(new Sampling.Lipschitz(number(parts, 1), number(parts, 2)));
      case "shrinking" -> new Rcdc(new Sampling.Shrinking(number(parts, 1), number(parts, 2)));
      default -> throw new IllegalArgumentException("there is no method " + description);
    };
  }

  private static double[] factors(String description, int columns) {
    String[] parts = description.split(":", -1);
    double low = number(parts, 1);
    double high = number(parts, 2);
    return new SplittableRandom(1)
        .doubles(columns)
        .map(
            u ->
                switch (parts[0]) {
                  case "uniform" -> low + u * (high - low);
                  case "log" -> low * Math.pow(high / low, u);
                  case "two" -> u < number(parts, 3) ? high : low;
                  default -> throw new IllegalArgumentException("there is no law " + description);
                })
        .toArray();
  }

  private static double number(String[] parts, int place) {
    return place < parts.length ? Double.parseDouble(parts[place]) : Double.POSITIVE_INFINITY;
  }
}
