package dev.lariat.solve.reference;

import dev.lariat.solve.reference.sampling.AliasTable;
import dev.lariat.solve.reference.sampling.Sampling;
import dev.lariat.solve.reference.sampling.Support;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A {@link Sampling} at work on one partition's blocks. A draw takes constant time. */
final class BlockDraws {
  private record Law(AliasTable table) {}

  private record Rarest(double passesBetweenVisits) {}

  private final LocalProblem problem;
  private final @Nullable AliasTable table;
  private final double tableUntil;
  private final @Nullable Support support;
  private final double supportFrom;
  private final double supportShare;

  BlockDraws(Sampling sampling, LocalProblem problem) {
    this(sampling, problem, problem::lipschitz);
  }

  BlockDraws(Sampling sampling, LocalProblem problem, IntToDoubleFunction lipschitz) {
    this.problem = problem;
    tableUntil = tableUntil(sampling, problem);
    Supplier<Law> law = () -> new Law(new AliasTable(weights(sampling, problem, lipschitz)));
    table = tableUntil > 0 ? problem.memo(Law.class, law).table() : null;
    if (sampling instanceof Sampling.Shrinking shrinking) {
      support = new Support(problem.blocks());
      supportFrom = shrinking.after() * problem.blocks();
      supportShare = shrinking.share();
      for (int i = 0; i < problem.blocks(); i++) {
        support.set(i, !problem.isZero(i));
      }
    } else {
      support = null;
      supportFrom = 0;
      supportShare = 0;
    }
  }

  /** The block of iteration k. */
  int next(long k, SplittableRandom random) {
    if (table != null && k < tableUntil) {
      return table.draw(random);
    }
    return support != null && k >= supportFrom
        ? support.draw(supportShare, random)
        : random.nextInt(problem.blocks());
  }

  void updated(int block) {
    if (support != null) {
      support.set(block, !problem.isZero(block));
    }
  }

  static double passesBetweenVisits(Sampling sampling, LocalProblem problem, long done) {
    if (sampling instanceof Sampling.Shrinking shrinking) {
      return 1 / (1 - shrinking.share());
    }
    if (done >= tableUntil(sampling, problem)) {
      return 1;
    }
    Supplier<Rarest> rarest =
        () -> new Rarest(passesBetweenVisits(weights(sampling, problem, problem::lipschitz)));
    return problem.memo(Rarest.class, rarest).passesBetweenVisits();
  }

  /** The same for blocks that are drawn in proportion to their weights. */
  static double passesBetweenVisits(double[] weights) {
    double mean = Arrays.stream(weights).average().orElse(1);
    return mean / Arrays.stream(weights).filter(weight -> weight > 0).min().orElse(mean);
  }

  private static double tableUntil(Sampling sampling, LocalProblem problem) {
    if (sampling instanceof Sampling.Lipschitz law) {
      return law.switchAfter() * problem.blocks();
    }
    return sampling instanceof Sampling.Given ? Double.POSITIVE_INFINITY : 0;
  }

  private static double[] weights(
      Sampling sampling, LocalProblem problem, IntToDoubleFunction lipschitz) {
    double[] weights = new double[problem.blocks()];
    for (int i = 0; i < weights.length; i++) {
      if (sampling instanceof Sampling.Lipschitz law) {
        // StrictMath gives the same bits on every machine of a cluster.
        weights[i] = StrictMath.pow(lipschitz.applyAsDouble(i), law.power());
      } else if (sampling instanceof Sampling.Given given) {
        for (int c = 0; c < problem.size(i); c++) {
          weights[i] += given.of(problem.columns().id(problem.member(i, c)));
        }
      }
    }
    if (Arrays.stream(weights).allMatch(weight -> weight == 0)) {
      Arrays.fill(weights, 1);
    }
    return weights;
  }
}
