package dev.lariat.ml;

import dev.lariat.app.files.StageFile;
import dev.lariat.app.model.Model;
import dev.lariat.base.BadInputException;
import dev.lariat.base.Flags;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.storage.LocalStorage;
import dev.lariat.base.storage.Storage;
import dev.lariat.spark.HadoopStorage;
import java.util.Map;
import java.util.function.BiFunction;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.SparkSession;
import scala.Option;

/**
 * A saved model: Spark's own {@code metadata} with the parameters, and beside it the files of
 * {@link StageFile}. Of these {@code fit.json} is written last, so a torn model does not load.
 */
final class SavedStage {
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
      fitted.model.write(storage(sparkSession()), name -> path + "/" + name, StageFile.NAME);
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
    public M load(String path) {
      // The version comes first: a newer model may have parameters that these classes lack.
      Model saved = Model.read(storage(sparkSession()), path, null);
      if (!saved.fields().has(StageFile.WIDTH)) {
        throw BadInputException.in(
            path,
            "no stage wrote this model: read it with " + type.getSimpleName() + ".fromFolder");
      }
      Fitted fitted = new Fitted(saved.shifted(-1));
      DefaultParamsReader.Metadata metadata = metadata(path);
      M model = maker.apply(metadata.uid(), fitted);
      metadata.getAndSetParams(model, Option.empty());
      return model;
    }

    /**
     * Only the form that takes a session reads what Spark Connect saved, and Spark 3.5 lacks it.
     */
    @SuppressWarnings("deprecation")
    private DefaultParamsReader.Metadata metadata(String path) {
      return savesLocally()
          ? DefaultParamsReader.loadMetadata(path, sparkSession(), type.getName())
          : DefaultParamsReader.loadMetadata(path, sc(), type.getName());
    }
  }

  /**
   * Reads a model of the command line or the library, whose feature {@code firstId} is position 0.
   */
  static Fitted adopt(String folder, int width, long firstId, boolean classifies) {
    Model saved =
        Flags.respelling(Map.of(), () -> Model.read(storage(SparkSession.active()), folder, null));
    if (saved.classes().isEmpty() == classifies) {
      throw BadInputException.in(
          folder,
          "this is a model for "
              + (classifies ? "LariatRegressionModel" : "LariatClassificationModel"));
    }
    Model model = saved.shifted(-firstId);
    Fitted.strangers(model, width)
        .findFirst()
        .ifPresent(
            position -> {
              throw BadInputException.in(
                  folder,
                  "the model uses the feature "
                      + (position + firstId)
                      + ", but the vectors hold the features "
                      + firstId
                      + " to "
                      + (firstId + width - 1));
            });
    return Fitted.of(model, width, "features", "label", new JsonObject());
  }

  private static Storage storage(SparkSession session) {
    return savesLocally()
        ? new LocalStorage()
        : new HadoopStorage(session.sessionState().newHadoopConf());
  }

  /** From Spark 4.1 on, the Connect server keeps its models on the driver's own disk. */
  private static boolean savesLocally() {
    try {
      Object state =
          Class.forName("org.apache.spark.ml.util.ReadWriteUtils")
              .getMethod("localSavingModeState")
              .invoke(null);
      return Boolean.TRUE.equals(((ThreadLocal<?>) state).get());
    } catch (ReflectiveOperationException olderSpark) {
      return false;
    }
  }
}
