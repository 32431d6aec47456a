package dev.lariat.data.synthetic;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.lariat.base.Heap;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.files.CoefficientsFile;
import dev.lariat.base.files.Failures;
import dev.lariat.base.files.Json;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.files.OutputFolder;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.Format;
import dev.lariat.data.read.RowLabels;
import dev.lariat.data.store.Scratch;
import dev.lariat.data.store.StoreWriter;
import dev.lariat.engine.Engine;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;

/** Writes a generated problem and its known solution. */
public final class Generator {
  private static final int COEFFICIENTS_AT_ONCE = 1 << 16;

  private Generator() {}

  /** Publishes data, optimum.json and optimum.csv, and returns the optimal objective. */
  public static double write(
      Engine engine, LassoRecipe recipe, Format format, OutputFolder output) {
    Storage storage = engine.storage();
    String data = output.file("data");
    try (Scratch scratch = new Scratch(storage, output.file(".work-"))) {
      switch (format) {
        case LIBSVM -> LibsvmWriter.write(engine, recipe, data, scratch.path());
        case PACKED -> pack(engine, recipe, data, scratch.path());
        case RECIPE -> RecipeFile.write(storage, data, recipe);
        default ->
            throw new WrongCallException(
                "--format is libsvm, packed or recipe, not " + format.word());
      }
    }
    double objective = recipe.objective();
    Json.write(storage, output.file("optimum.json"), optimum(recipe, objective));
    try (CoefficientsFile file = new CoefficientsFile(storage, output.file("optimum.csv"), null)) {
      for (long from = 0; from < recipe.support(); from += COEFFICIENTS_AT_ONCE) {
        file.write(recipe.solution(from, Math.min(from + COEFFICIENTS_AT_ONCE, recipe.support())));
      }
    }
    output.publish();
    return objective;
  }

  /** Publishes the rows as LIBSVM text named data. No optimum is known. */
  public static void write(CorrelatedRegression problem, OutputFolder output) {
    try (Writer out =
        new BufferedWriter(
            new OutputStreamWriter(output.storage().create(output.file("data")), US_ASCII))) {
      problem.writeLibsvm(out);
    } catch (IOException failure) {
      throw Failures.writing(output.target(), failure);
    }
    output.publish();
  }

  private static void pack(Engine engine, LassoRecipe recipe, String folder, String scratch) {
    Heap.requireToPack(recipe.rows());
    int parts = StoreWriter.partCount(recipe.entries(), engine.plannedCores(recipe.entries()));
    StoreWriter.write(
        engine,
        folder,
        scratch,
        RowLabels.of(recipe.targets()),
        FeatureNames.NONE,
        parts,
        (part, visitor) -> {
          EqualRuns ranges = new EqualRuns(recipe.columns(), parts);
          recipe.source(ranges.first(part), ranges.first(part + 1L)).forEach(visitor);
        });
  }

  private static JsonObject optimum(LassoRecipe recipe, double objective) {
    return new JsonObject()
        .put("formatVersion", 1)
        .put("lambda", recipe.lambda())
        .put("objective", objective)
        .put("nonzeros", recipe.support())
        .put("rows", recipe.rows())
        .put("columns", recipe.columns())
        .put("entries", recipe.entries())
        .put("seed", recipe.seed())
        .put("closeness", recipe.closeness());
  }
}
