package dev.lariat.ml;

import dev.lariat.app.model.Model;
import dev.lariat.base.files.JsonObject;
import dev.lariat.data.read.RowLabels;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.BinaryAttribute;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.sql.types.StructField;

/**
 * The classes of a label column, as MLlib counts them: 0, 1, and so on, up to the number in the
 * column's metadata, or else up to the largest label.
 *
 * @param seen those that a row with a weight has, ascending
 */
record Classes(int count, int[] seen) {
  static final int MOST = 1_000_000;

  /** Stands in for the classes where a model has a single output. */
  static final Classes ONE_OUTPUT = new Classes(1, new int[1]);

  static Classes of(StructField column, RowLabels labels) {
    BitSet seen = new BitSet();
    int count = 0;
    double[] weights = labels.weights();
    for (int row = 0; row < labels.rows(); row++) {
      double label = labels.number(row);
      if (label != (int) label || label < 0 || label >= MOST) {
        throw VectorRows.fault(
            column.name(),
            "the label " + label + " is no class; recode the classes as 0, 1, and so on");
      }
      count = Math.max(count, (int) label + 1);
      seen.set((int) label, seen.get((int) label) || weights == null || weights[row] > 0);
    }
    Attribute declared = Attribute.fromStructField(column);
    int stated =
        declared instanceof NominalAttribute nominal && nominal.getNumValues().isDefined()
            ? (Integer) nominal.getNumValues().get()
            : declared instanceof BinaryAttribute ? 2 : count;
    if (stated < count) {
      throw VectorRows.fault(
          column.name(),
          "its metadata declares " + stated + " classes, but it has the label " + (count - 1));
    }
    return new Classes(Math.max(2, stated), seen.stream().toArray());
  }

  /** MLlib's model of a single class: no coefficients, and infinite odds. */
  Model certain(boolean byClass) {
    List<String> names = IntStream.range(0, count).mapToObj(Integer::toString).toList();
    return byClass
        ? Fitted.constant(
            names,
            IntStream.range(0, count)
                .mapToDouble(k -> k == seen[0] ? 0 : -Double.MAX_VALUE)
                .toArray())
        : Fitted.constant(names, seen[0] == 1 ? Double.MAX_VALUE : -Double.MAX_VALUE);
  }

  /** Where the outputs of a model with one for each class that was seen belong. */
  JsonObject fields() {
    return count == 1
        ? new JsonObject()
        : new JsonObject()
            .put(Fitted.NUM_CLASSES, count)
            .put(Fitted.OUTPUT_CLASSES, Arrays.stream(seen).boxed().toList());
  }
}
