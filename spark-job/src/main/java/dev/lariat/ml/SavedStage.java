package dev.lariat.ml;

import dev.lariat.base.BadInputException;
import dev.lariat.base.files.CoefficientsFile;
import dev.lariat.base.files.Json;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.storage.Storage;
import dev.lariat.ml.LariatSummary.Round;
import dev.lariat.spark.HadoopStorage;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import scala.Option;

/**
 * A saved model: Spark's own {@code metadata} with the parameters, and beside it {@code
 * coefficients.csv} and {@code fit.json}. The last is written last, so a torn model does not load.
 */
final class SavedStage {
  private static final int VERSION = 1;
  private static final String FIT = "/fit.json";
  private static final String COEFFICIENTS = "/" + CoefficientsFile.NAME;

  private SavedStage() {}

  static final class Writer extends MLWriter {
    private final Params stage;
    private final Fitted fitted;

    Writer(Params stage, Fitted fitted) {
      this.stage = stage;
      this.fitted = fitted;
    }

    @Override
    public void saveImpl(String path) {
      new DefaultParamsWriter(stage).session(sparkSession()).saveImpl(path);
      Storage storage = new HadoopStorage(sc().hadoopConfiguration());
      try (CoefficientsFile file = new CoefficientsFile(storage, path + COEFFICIENTS, null)) {
        file.write(fitted.nonzeros());
      }
      LariatSummary summary = fitted.summary();
      Json.write(
          storage,
          path + FIT,
          new JsonObject()
              .put("formatVersion", VERSION)
              .put("numFeatures", fitted.width())
              .put("nonzeros", fitted.nonzeros().size())
              .put("intercept", fitted.intercept())
              .put("objective", summary.objective())
              .put("gap", summary.gap())
              .put("converged", summary.converged())
              .put("trace", summary.trace().stream().map(SavedStage::json).toList()));
    }
  }

  static final class Reader<M extends Params> extends MLReader<M> {
    private final Class<M> type;
    private final BiFunction<String, Fitted, M> maker;

    Reader(Class<M> type, BiFunction<String, Fitted, M> maker) {
      this.type = type;
      this.maker = maker;
    }

    @Override
    @SuppressWarnings("deprecation") // Spark 3.5 lacks the form that takes a session.
    public M load(String path) {
      // The version comes first: a newer model may have parameters that these classes lack.
      Storage storage = new HadoopStorage(sc().hadoopConfiguration());
      Fitted fitted = read(storage, path);
      var metadata = DefaultParamsReader.loadMetadata(path, sc(), type.getName());
      M model = maker.apply(metadata.uid(), fitted);
      metadata.getAndSetParams(model, Option.empty());
      return model;
    }
  }

  private static Fitted read(Storage storage, String path) {
    JsonObject fit = Json.read(storage, path + FIT);
    if (fit.count("formatVersion") > VERSION) {
      throw BadInputException.in(
          path + FIT,
          "a newer Lariat wrote this model, in format version "
              + fit.count("formatVersion")
              + "; this one reads up to "
              + VERSION);
    }
    long width = fit.count("numFeatures");
    LongStream.Builder ids = LongStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    CoefficientsFile.read(
        storage,
        path + COEFFICIENTS,
        line -> {
          ids.add(line.feature());
          values.add(line.value());
        });
    Coefficients nonzeros = Coefficients.sorted(ids.build().toArray(), values.build().toArray());
    if (width > Integer.MAX_VALUE
        || nonzeros.size() != fit.count("nonzeros")
        || LongStream.of(nonzeros.ids()).filter(id -> id >= 0 && id < width).distinct().count()
            != nonzeros.size()) {
      throw BadInputException.in(path + COEFFICIENTS, "it is damaged: it does not match fit.json");
    }
    List<Round> trace =
        fit.list("trace", JsonObject.class).stream().map(SavedStage::round).toList();
    return new Fitted(
        (int) width,
        nonzeros,
        fit.number("intercept"),
        new TrainingSummary(
            fit.number("objective"), fit.numberOrNaN("gap"), fit.flag("converged"), trace));
  }

  private static JsonObject json(Round round) {
    return new JsonObject()
        .put("round", round.number())
        .put("phase", round.phase())
        .put("seconds", round.seconds())
        .put("objective", round.objective())
        .put("gap", round.gap())
        .put("nonzeros", round.nonzeros());
  }

  private static Round round(JsonObject line) {
    return new TrainingSummary.Line(
        line.count("round"),
        line.text("phase"),
        line.number("seconds"),
        line.numberOrNaN("objective"),
        line.numberOrNaN("gap"),
        line.count("nonzeros"));
  }
}
