package dev.lariat.ml;

import dev.lariat.base.BadInputException;
import dev.lariat.base.matrix.Coefficients;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;

/** A linear model over vectors of {@code width} features, whose positions are the ids. */
record Fitted(int width, Coefficients nonzeros, double intercept, LariatSummary summary)
    implements Serializable {

  Vector coefficients() {
    int[] positions = Arrays.stream(nonzeros.ids()).mapToInt(Math::toIntExact).toArray();
    return new SparseVector(width, positions, nonzeros.values().clone()).compressed();
  }

  /** a·x + b, in time that follows the row's entries if it is sparse, else the model's. */
  double score(Vector features) {
    if (features.size() != width) {
      throw new BadInputException(
          "the model has " + width + " features, but a row has " + features.size());
    }
    double sum = 0;
    if (features instanceof SparseVector sparse) {
      for (int k = 0; k < sparse.indices().length; k++) {
        sum += sparse.values()[k] * nonzeros.get(sparse.indices()[k], 0);
      }
    } else {
      double[] dense = features.toArray();
      for (int k = 0; k < nonzeros.size(); k++) {
        sum += dense[(int) nonzeros.ids()[k]] * nonzeros.values()[k];
      }
    }
    return sum + intercept;
  }
}
