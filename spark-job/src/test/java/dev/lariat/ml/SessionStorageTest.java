package dev.lariat.ml;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.spark.LocalSpark;
import dev.lariat.spark.SparkEngine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SessionStorageTest {
  @Test
  void aStageIsSavedOnTheSessionsFileSystemOrLocallyWhenAskedTo(@TempDir Path temp)
      throws IOException {
    try (SparkEngine unused =
        LocalSpark.start("local[1]", "spark.kryo.registrationRequired", "false")) {
      SparkSession session = SparkSession.builder().getOrCreate();
      VectorAssembler features =
          new VectorAssembler().setInputCols(new String[] {"id"}).setOutputCol("features");
      LariatRegressionModel model =
          new LariatRegressor()
              .setRegParam(0.1)
              .fit(features.transform(session.sql("SELECT id, 2 * id AS label FROM range(5)")));
      // Only the session knows this file system, whose one folder is /models.
      Path mounted = Files.createDirectory(temp.resolve("mounted"));
      session.conf().set("fs.defaultFS", "viewfs://site/");
      session.conf().set("fs.viewfs.mounttable.site.link./models", mounted.toUri().toString());

      model.save("/models/stage");
      model.write().saveToLocal(temp + "/local");

      assertThat(mounted.resolve("stage/coefficients.csv"))
          .hasSameTextualContentAs(temp.resolve("local/coefficients.csv"));
      assertThat(LariatRegressionModel.load("/models/stage").coefficients())
          .isEqualTo(LariatRegressionModel.read().loadFromLocal(temp + "/local").coefficients())
          .isEqualTo(model.coefficients());
    } finally {
      SparkSession.clearActiveSession();
      SparkSession.clearDefaultSession();
    }
  }
}
