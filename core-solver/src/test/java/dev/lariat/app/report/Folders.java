package dev.lariat.app.report;

import dev.lariat.app.files.CvFile;
import dev.lariat.app.files.ModelFile;
import dev.lariat.app.files.PathFile;
import dev.lariat.app.files.SavedModel;
import dev.lariat.app.files.TraceFile;
import dev.lariat.base.files.CoefficientsFile;
import dev.lariat.base.files.Json;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.storage.LocalStorage;
import dev.lariat.base.storage.Storage;
import dev.lariat.solve.common.Progress;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.common.Solution.Ending;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.LongStream;

/** Output folders with made-up figures. Feature j, from 1, has the coefficient ±j. */
final class Folders {
  /** Names that would do harm as markup, or break a layout. */
  static final List<String> AWKWARD =
      List.of(
          "<script>document.title='ran'</script>",
          "\"><img src=x>",
          "</title></svg></table><!--",
          "R&amp;D, 100%s 'net'",
          "größe 🌿 שלום",
          "w".repeat(110));

  private static final Storage STORAGE = new LocalStorage();

  private Folders() {}

  static Solution solution(double lambda, double gap, long nonzeros, Ending ending) {
    return new Solution(lambda, 0.5, 2, gap, nonzeros, 9, 3, ending);
  }

  static void fit(
      Path folder, Solution solution, int rounds, LongFunction<String> names, JsonObject more) {
    JsonObject fields =
        ModelFile.of("logistic", solution)
            .put("seconds", ModelFile.seconds(1, 2, 4))
            .put("settings", new JsonObject().put("tolerance", 1e-6).put("input", AWKWARD.get(1)))
            .put("classes", AWKWARD.subList(0, 2));
    Json.write(STORAGE, folder + "/" + ModelFile.NAME, fields.putAll(more));
    long[] ids = LongStream.rangeClosed(1, solution.nonzeros()).toArray();
    try (CoefficientsFile file =
        new CoefficientsFile(STORAGE, folder + "/" + CoefficientsFile.NAME, names)) {
      double[] values =
          LongStream.of(ids).mapToDouble(j -> j % 2 == 0 ? 1.0 * j : -1.0 * j).toArray();
      file.write(new Coefficients(ids, values));
    }
    try (TraceFile trace = new TraceFile(STORAGE, folder + "/" + TraceFile.NAME)) {
      for (int round = 1; round <= rounds; round++) {
        double gap = solution.gap() * Math.pow(1e6, 1 - 1.0 * round / rounds);
        double driver = 0.5 / rounds;
        trace.write(
            new Progress(round, "scan", 2.0 * round / rounds, 1, 2, gap, 1, 1, 0, 0, 0, driver));
      }
    }
  }

  /** A path on which a feature with an awkward name enters at each point. */
  static void crossValidation(Path folder, int unconvergedFits) {
    List<PathFile.Line> path = new ArrayList<>();
    List<CvFile.Line> curve = new ArrayList<>();
    LongFunction<String> names = id -> AWKWARD.get((int) id - 1);
    int last = AWKWARD.size();
    for (int point = 0; point <= last; point++) {
      double lambda = Math.pow(0.5, point);
      String place = PathFile.folderOf(point);
      Solution solution = solution(lambda, 1e-7, point, Ending.CONVERGED);
      fit(folder.resolve(place), solution, 0, names, new JsonObject());
      path.add(new PathFile.Line(lambda, 2, 1e-7, point, 0.5, true, point, point, place));
      curve.add(
          new CvFile.Line(lambda, 1 + lambda, 0.1, 0.9, 0.01, point, point == last, point == 4));
    }
    PathFile.write(STORAGE, folder + "/" + PathFile.NAME, path);
    CvFile.write(STORAGE, folder + "/" + CvFile.NAME, curve);
    JsonObject summary =
        new JsonObject()
            .put("folds", 5)
            .put("metric", "accuracy")
            .put("bestLambda", path.get(last).lambda())
            .put("oneStandardErrorLambda", path.get(4).lambda())
            .put("unconvergedFits", unconvergedFits);
    Solution chosen = solution(path.get(last).lambda(), 1e-7, last, Ending.CONVERGED);
    fit(folder, chosen, 9, names, new JsonObject().put("crossValidation", summary));
  }

  static String report(Path folder) {
    return Report.html(SavedModel.open(STORAGE, folder.toString()));
  }
}
