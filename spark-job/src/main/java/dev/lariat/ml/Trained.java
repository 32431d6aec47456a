package dev.lariat.ml;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.ml.PredictionModel;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/** What both Spark models do with frames. Their superclasses differ, so each holds one of these. */
final class Trained implements Serializable {
  private static final long serialVersionUID = 1;

  /** The training rows, which a loaded model lacks. */
  final transient @Nullable Dataset<?> rows;

  private final Fitted fitted;
  private transient volatile @Nullable LariatSummary summary;

  Trained(Fitted fitted, @Nullable Dataset<?> rows) {
    this.fitted = fitted;
    this.rows = rows;
  }

  LariatSummary summary(PredictionModel<?, ?> stage) {
    if (summary == null) {
      summary = new TrainingSummary(fitted, stage, rows);
    }
    return summary;
  }

  /**
   * Answers a query, or adds the predictions. Spark's own {@code transform} sees only the vector,
   * so an offset becomes one more feature.
   *
   * @param inherited that {@code transform}
   * @param twin makes a copy of the stage around another model
   */
  <M extends PredictionModel<Vector, M> & LariatParams> Dataset<Row> transform(
      M stage,
      Dataset<?> frame,
      Function<Dataset<?>, Dataset<Row>> inherited,
      Function<Fitted, M> twin) {
    if (stage.isSet(Queries.param(stage))) {
      return Queries.answer(stage, fitted, frame);
    }
    String name = stage.getOffsetCol();
    if (name.isEmpty()) {
      return inherited.apply(frame);
    }
    M wider = twin.apply(fitted.withOffset());
    String joined = stage.uid().replaceAll("\\W", "_") + "_withOffset";
    wider.setFeaturesCol(joined).set(wider.offsetCol(), "");
    int width = fitted.width;
    UDF2<Vector, Double, Vector> append = (features, value) -> append(features, width, name, value);
    Column[] both = {frame.col(stage.getFeaturesCol()), frame.col(name).cast("double")};
    return wider
        .transform(
            frame.withColumn(joined, functions.udf(append, SQLDataTypes.VectorType()).apply(both)))
        .drop(joined);
  }

  private static Vector append(Vector features, int width, String column, @Nullable Double offset) {
    if (offset == null) {
      throw VectorRows.fault(column, "it holds a null");
    }
    Fitted.requireWidth(features, width);
    SparseVector sparse = features.toSparse();
    int[] positions =
        IntStream.concat(Arrays.stream(sparse.indices()), IntStream.of(width)).toArray();
    return new SparseVector(
        width + 1,
        positions,
        DoubleStream.concat(Arrays.stream(sparse.values()), DoubleStream.of(offset)).toArray());
  }
}
