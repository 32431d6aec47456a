package dev.lariat.solve.reference;

import dev.lariat.solve.common.Method.Outline;
import java.io.Serializable;
import java.util.SplittableRandom;

/**
 * A published primal method, as it runs on the columns of one partition. {@link PrimalMethod} puts
 * it into rounds. An implementation is immutable, and depends on nothing but its arguments.
 */
public interface Algorithm extends Serializable {
  /** The word after {@code --method}. */
  String name();

  /** Throws a {@code WrongCallException} that names what would work, unless this method does. */
  void check(Outline outline);

  /**
   * Goes on from the problem's x for some updates of one block each. A method that moves several
   * blocks in an iteration rounds the count up to whole iterations.
   *
   * @param done the updates of the rounds before this one, since the run's start
   */
  void run(LocalProblem problem, long done, long updates, SplittableRandom random);

  /** Whether the steps depend on x₀, which the partitions must then keep. */
  default boolean needsStart() {
    return false;
  }

  /** About how many passes go by between two updates of the block that is drawn least often. */
  default double passesBetweenVisits(LocalProblem problem, long done) {
    return 1;
  }
}
