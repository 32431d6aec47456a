package dev.lariat.benchmarks.papers;

import dev.lariat.base.Seeds;
import dev.lariat.data.synthetic.LassoRecipe;
import dev.lariat.solve.reference.LocalProblem;
import dev.lariat.solve.reference.Ucdc;
import java.util.Locale;

/**
 * Table 5 of Richtárik and Takáč's paper on block-coordinate descent: the time of a pass of UCDC on
 * one thread, as the mean of the first ten. It prints a Markdown table, or CSV with {@code
 * format=csv}.
 */
public final class PassTimes {
  private static final int PASSES = 10;

  private PassTimes() {}

  public static void main(String[] words) {
    Arguments arguments =
        new Arguments(
            words,
            "rows=1e7",
            "columns=1e6",
            "entries=10,100",
            "supports=1600,16000,160000",
            "signal=1e5",
            "format=markdown");
    boolean csv = arguments.text("format").equals("csv");
    int columns = arguments.count("columns");
    double signal = arguments.number("signal");
    secondsAPass(new LassoRecipe(10_000, 10_000, 20, 100, 1), signal);
    System.out.println(
        csv
            ? "entries,support,seconds,nanoseconds"
            : "| entries | non-zeros of x* | seconds a pass | ns an entry |\n|---|---|---|---|");
    for (double entries : arguments.numbers("entries")) {
      for (double support : arguments.numbers("supports")) {
        LassoRecipe recipe =
            new LassoRecipe(arguments.count("rows"), columns, (int) entries, (long) support, 1);
        double seconds = secondsAPass(recipe, signal);
        System.out.printf(
            Locale.ROOT,
            csv ? "%d,%d,%.6f,%.1f%n" : "| %,d | %,d | %.2f | %.1f |%n",
            recipe.entries(),
            recipe.support(),
            seconds,
            1e9 * seconds / (double) recipe.entries());
      }
    }
  }

  private static double secondsAPass(LassoRecipe recipe, double signal) {
    LocalProblem problem = KnownLasso.of(recipe).withSignal(signal).start();
    long began = System.nanoTime();
    new Ucdc().run(problem, 0, PASSES * recipe.columns(), Seeds.stream(1, 0, 0));
    return (double) (System.nanoTime() - began) / 1e9 / PASSES;
  }
}
