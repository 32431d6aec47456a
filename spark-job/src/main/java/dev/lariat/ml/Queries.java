package dev.lariat.ml;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lariat.base.WrongCallException;
import dev.lariat.base.files.Json;
import dev.lariat.base.files.JsonObject;
import dev.lariat.data.read.text.Words;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.PredictionModel;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * What a model's {@code transform} returns while its parameter "query" is set. Spark Connect calls
 * no other method of a model that is not MLlib's, so PySpark asks for everything this way.
 */
final class Queries {
  private static final DataType NUMBERS = DataTypes.createArrayType(DataTypes.DoubleType, false);

  private Queries() {}

  static Param<String> param(Params stage) {
    return new Param<>(
        stage.uid(), "query", "for PySpark: what transform returns in place of rows");
  }

  /** A frame, or else one row with the column "value". Metrics are those of the given rows. */
  static Dataset<Row> answer(PredictionModel<?, ?> stage, Fitted fitted, Dataset<?> rows) {
    String query = stage.getOrDefault(param(stage));
    PredictionModel<?, ?> plain = stage.copy(new ParamMap());
    plain.clear(param(plain));
    LariatSummary summary = new TrainingSummary(fitted, plain, rows);
    return switch (query) {
      case "coefficients" -> row(rows, SQLDataTypes.VectorType(), coefficients(plain));
      case "coefficientMatrix" -> row(rows, SQLDataTypes.MatrixType(), fitted.coefficientMatrix());
      case "intercepts" -> row(rows, NUMBERS, fitted.intercepts());
      case "certificate" -> row(rows, DataTypes.StringType, certificate(summary));
      case "predictions" -> summary.predictions();
      case "residuals" -> summary.residuals();
      case "roc" -> summary.asBinary().roc();
      case "pr" -> summary.asBinary().pr();
      case "fMeasureByThreshold" -> summary.asBinary().fMeasureByThreshold();
      case "precisionByThreshold" -> summary.asBinary().precisionByThreshold();
      case "recallByThreshold" -> summary.asBinary().recallByThreshold();
      default -> row(rows, NUMBERS, metric(summary, query));
    };
  }

  private static Object coefficients(PredictionModel<?, ?> stage) {
    return stage instanceof LariatClassificationModel classifier
        ? classifier.coefficients()
        : ((LariatRegressionModel) stage).coefficients();
  }

  /** An F-measure's name is followed by a space and its β. */
  private static double[] metric(LariatSummary summary, String query) {
    String[] words = query.split(" ", 2);
    double beta = words.length > 1 ? Double.parseDouble(words[1]) : 1;
    return switch (words[0]) {
      case "devianceResiduals" -> summary.devianceResiduals();
      case "labels" -> summary.labels();
      case "precisionByLabel" -> summary.precisionByLabel();
      case "recallByLabel" -> summary.recallByLabel();
      case "truePositiveRateByLabel" -> summary.truePositiveRateByLabel();
      case "falsePositiveRateByLabel" -> summary.falsePositiveRateByLabel();
      case "fMeasureByLabel" -> summary.classification().fMeasureByLabel(beta);
      case "weightedFMeasure" -> new double[] {summary.classification().weightedFMeasure(beta)};
      default -> new double[] {number(summary, query)};
    };
  }

  private static double number(LariatSummary summary, String query) {
    return switch (query) {
      case "numInstances" -> (double) summary.numInstances();
      case "degreesOfFreedom" -> (double) summary.degreesOfFreedom();
      case "accuracy" -> summary.accuracy();
      case "areaUnderROC" -> summary.areaUnderROC();
      case "weightedPrecision" -> summary.weightedPrecision();
      case "weightedRecall" -> summary.weightedRecall();
      case "weightedTruePositiveRate" -> summary.weightedTruePositiveRate();
      case "weightedFalsePositiveRate" -> summary.weightedFalsePositiveRate();
      case "rootMeanSquaredError" -> summary.rootMeanSquaredError();
      case "meanSquaredError" -> summary.meanSquaredError();
      case "meanAbsoluteError" -> summary.meanAbsoluteError();
      case "r2" -> summary.r2();
      case "r2adj" -> summary.r2adj();
      case "explainedVariance" -> summary.explainedVariance();
      default -> throw new WrongCallException("there is no query " + Words.quote(query));
    };
  }

  /** The part of the summary that needs no rows, as JSON. */
  private static String certificate(LariatSummary summary) {
    JsonObject curve = new JsonObject();
    summary
        .crossValidation()
        .forEach((name, values) -> curve.put(name, Arrays.stream(values).boxed().toList()));
    JsonObject fields =
        new JsonObject()
            .put("objective", summary.objective())
            .put("gap", summary.gap())
            .put("relativeGap", summary.relativeGap())
            .put("converged", summary.converged())
            .put("regParam", summary.regParam())
            .put("crossValidation", curve)
            .put("trace", summary.trace().stream().map(Queries::fields).toList());
    return new String(Json.bytes(fields), UTF_8);
  }

  private static JsonObject fields(LariatSummary.Round round) {
    return new JsonObject()
        .put("number", round.number())
        .put("phase", round.phase())
        .put("seconds", round.seconds())
        .put("objective", round.objective())
        .put("gap", round.gap())
        .put("nonzeros", round.nonzeros());
  }

  private static Dataset<Row> row(Dataset<?> rows, DataType type, Object value) {
    return rows.sparkSession()
        .createDataFrame(
            List.of(RowFactory.create(new Object[] {value})), new StructType().add("value", type));
  }
}
