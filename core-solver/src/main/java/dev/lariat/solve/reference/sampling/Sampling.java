package dev.lariat.solve.reference.sampling;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.base.BadInputException;
import dev.lariat.base.matrix.Coefficients;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The probabilities p of drawing one block out of n. Sections and equations are those of Richtárik
 * and Takáč, "Iteration complexity of randomized block-coordinate descent methods for minimizing a
 * composite function". A pass is n draws.
 */
public sealed interface Sampling extends Serializable {
  Sampling UNIFORM = new Uniform();

  /** pᵢ = 1/n. */
  record Uniform() implements Sampling {}

  /**
   * pᵢ ∝ Lᵢ^α, equation (57), and 1/n after some passes.
   *
   * @param power α
   * @param switchAfter passes before the switch to uniform; infinite for none
   */
  record Lipschitz(double power, double switchAfter) implements Sampling {
    public Lipschitz {
      require(power >= 0 && power <= 1, "the power of the Lipschitz constants must be from 0 to 1");
      require(switchAfter >= 0, "the passes before the switch to uniform must not be negative");
    }
  }

  /**
   * q-shrinking, section 6.1: a block of the support with probability q, else any block.
   *
   * @param share q
   * @param after k₀/n, the passes of uniform draws before it begins
   */
  record Shrinking(double share, double after) implements Sampling {
    public Shrinking {
      require(share >= 0 && share < 1, "the shrinking share must be at least 0 and below 1");
      require(after >= 0, "the passes before shrinking must not be negative");
    }
  }

  /** In proportion to a number for each feature. A block has the sum of its features' numbers. */
  record Given(Coefficients probabilities) implements Sampling {
    public Given {
      require(
          Arrays.stream(probabilities.values()).allMatch(p -> p > 0 && Double.isFinite(p)),
          "every probability must be finite and above 0");
    }

    /** The feature's number. One that is never drawn could never be fitted, so none may lack. */
    public double of(long feature) {
      double probability = probabilities.get(feature, 0);
      if (probability == 0) {
        throw new BadInputException(
            "the probabilities of --sampling leave out feature "
                + feature
                + ": every feature of the data needs one above 0");
      }
      return probability;
    }
  }
}
