package dev.lariat.app;

import dev.lariat.objective.loss.Targets;
import java.util.Arrays;

/**
 * Many classes by one binary model each, all at the same λ: the class against all the others. A row
 * belongs to the class whose model scores it highest.
 */
public final class OneVsRest {
  private OneVsRest() {}

  /** Turns labels that are classes' positions into +1 for one class and −1 for the rest. */
  public static Targets targets(Targets classes, int positive) {
    double[] labels =
        Arrays.stream(classes.labels()).map(label -> label == positive ? 1 : -1).toArray();
    return new Targets(labels, classes.weights(), classes.offsets());
  }
}
