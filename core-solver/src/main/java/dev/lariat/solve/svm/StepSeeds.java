package dev.lariat.solve.svm;

import dev.lariat.base.Seeds;
import dev.lariat.engine.Partition;
import java.io.Serializable;
import java.util.SplittableRandom;

/** The random streams of one step. A solver that repeats its steps draws the same. */
record StepSeeds(long seed, long step) implements Serializable {
  SplittableRandom of(Partition partition) {
    return Seeds.stream(seed, step, partition.index());
  }

  SplittableRandom ofDriver() {
    return Seeds.stream(seed, step, -1);
  }
}
