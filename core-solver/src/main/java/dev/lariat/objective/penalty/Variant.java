package dev.lariat.objective.penalty;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Departures from the plain elastic net.
 *
 * @param concavity MCP or SCAD in place of the L1 term, or null
 * @param groupClasses whether the L1 term is the Euclidean norm of a feature's coefficients in all
 *     classes
 * @param relaxed whether the features that a fit chooses are fitted again with the ridge term alone
 */
public record Variant(@Nullable Concavity concavity, boolean groupClasses, boolean relaxed)
    implements Serializable {
  public static final Variant PLAIN = new Variant(null, false, false);

  public boolean plain() {
    return equals(PLAIN);
  }

  /** The setting that asks for a variant that is not plain. */
  public String flag() {
    if (concavity != null) {
      return "--penalty " + concavity.kind().word();
    }
    return groupClasses ? "--group-classes" : "--relax";
  }

  /** The same for a fit that is convex and is not repeated. */
  public Variant convex() {
    return new Variant(null, groupClasses, false);
  }
}
