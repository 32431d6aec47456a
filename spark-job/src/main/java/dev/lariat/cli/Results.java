package dev.lariat.cli;

import dev.lariat.app.Job;
import dev.lariat.app.files.CvFile;
import dev.lariat.app.files.ModelFile;
import dev.lariat.app.files.PathFile;
import dev.lariat.app.files.SavedModel;
import dev.lariat.base.files.CoefficientsFile;
import dev.lariat.base.files.Json;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.files.OutputFolder;
import dev.lariat.solve.common.Solution;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Lays out the output folder. With one model its files are at the top; with one a class, each has a
 * folder laid out in the same way, and the top holds their sums.
 */
final class Results {
  private record Pending(JsonObject fields, double solveSeconds) {}

  private static final int WHOLE = -1;

  private final OutputFolder output;
  private final CoefficientWriter coefficients;
  private final Job job;
  private final Watcher watcher;
  private final Map<String, Pending> files = new LinkedHashMap<>();
  private final List<Solution> chosen = new ArrayList<>();
  private final List<List<PathFile.Line>> paths = new ArrayList<>();

  Results(OutputFolder output, CoefficientWriter coefficients, Job job, Watcher watcher) {
    this.output = output;
    this.coefficients = coefficients;
    this.job = job;
    this.watcher = watcher;
  }

  /** Adds the model that {@code predict} will use. Each class has one, and they come in order. */
  void addChosen(Session.Solved solved, JsonObject more) {
    boolean several = job.models() > 1;
    if (several && solved.model() == 0) {
      coefficients.beginAllClasses();
    }
    String folder = folder(solved.model());
    String className = several ? job.classes().get(solved.model()) : null;
    long nonzeros = coefficients.add(folder, solved.coefficients(), className);
    add(folder + ModelFile.NAME, solved.model(), solved.solution(), more).put("nonzeros", nonzeros);
    chosen.add(solved.solution());
    if (several && chosen.size() == job.models()) {
      add(ModelFile.NAME, WHOLE, sum(chosen), more);
    }
  }

  void addToPath(Session.Solved solved) {
    String inner = PathFile.folderOf(solved.point());
    String folder = folder(solved.model()) + inner + "/";
    Solution solution = solved.solution();
    long nonzeros = coefficients.add(folder, solved.coefficients(), null);
    add(folder + ModelFile.NAME, solved.model(), solution, new JsonObject())
        .put("nonzeros", nonzeros);
    if (solved.point() == 0) {
      paths.add(new ArrayList<>());
    }
    paths.get(solved.model()).add(line(solution, watcher.seconds(), inner));
  }

  /** Writes path.csv and path.json, and returns the whole's solutions, summed over the classes. */
  List<Solution> endPath(List<List<Solution>> solutions) {
    for (int model = 0; model < job.models(); model++) {
      writePath(model, solutions.get(model), paths.get(model));
    }
    if (job.models() == 1) {
      return solutions.get(0);
    }
    List<Solution> sums = new ArrayList<>();
    List<PathFile.Line> lines = new ArrayList<>();
    int points = solutions.stream().mapToInt(List::size).min().orElseThrow();
    for (int point = 0; point < points; point++) {
      int at = point;
      sums.add(sum(solutions.stream().map(path -> path.get(at)).toList()));
      lines.add(line(sums.get(at), Double.NaN, ""));
    }
    writePath(WHOLE, sums, lines);
    return sums;
  }

  void addCrossValidation(List<CvFile.Line> lines) {
    for (int model = job.models() > 1 ? WHOLE : 0; model < job.models(); model++) {
      CvFile.write(output.storage(), output.file(folder(model) + CvFile.NAME), lines);
    }
  }

  /** The chosen model's solution, or the sum of the classes'. */
  Solution chosen() {
    return job.models() == 1 ? chosen.get(0) : sum(chosen);
  }

  List<CoefficientsFile.Line> largest(int model) {
    return coefficients.largest(folder(model));
  }

  /** Writes what waited for the end of the run, when the fields common to all files are known. */
  void finish(JsonObject sizes, JsonObject rest, double read, double solve, Clock clock) {
    coefficients.flush();
    coefficients.close();
    files.forEach(
        (name, file) -> {
          boolean top = !name.contains("/");
          JsonObject seconds =
              ModelFile.seconds(read, top ? solve : file.solveSeconds(), clock.seconds());
          if (top) {
            file.fields().put("rounds", watcher.rounds());
          }
          file.fields().putAll(sizes).put("seconds", seconds).putAll(rest);
          Json.write(output.storage(), output.file(name), file.fields());
        });
  }

  private void writePath(int model, List<Solution> solutions, List<PathFile.Line> lines) {
    PathFile.write(output.storage(), output.file(folder(model) + PathFile.NAME), lines);
    JsonObject verdict =
        new JsonObject().put("converged", solutions.stream().allMatch(Solution::converged));
    Solution last = solutions.get(solutions.size() - 1);
    add(folder(model) + ModelFile.PATH_NAME, model, last, verdict)
        .put("ending", ModelFile.spell(ending(solutions)));
  }

  private JsonObject add(String name, int model, Solution solution, JsonObject more) {
    JsonObject fields = ModelFile.of(job.problem().loss().name(), solution).putAll(more);
    if (model == WHOLE) {
      fields.put("multiclass", "ovr").put("classes", job.classes());
    } else if (job.models() > 1) {
      String own = job.classes().get(model);
      fields.put("classes", List.of("not " + own, own));
    } else if (!job.classes().isEmpty()) {
      fields.put("classes", job.classes());
    }
    files.put(name, new Pending(fields, watcher.seconds()));
    return fields;
  }

  private String folder(int model) {
    return model == WHOLE || job.models() == 1 ? "" : SavedModel.folderOfClass(model) + "/";
  }

  private static PathFile.Line line(Solution solution, double seconds, String folder) {
    return new PathFile.Line(
        solution.lambda(),
        solution.objective(),
        solution.gap(),
        solution.nonzeros(),
        solution.intercept(),
        solution.converged(),
        solution.rounds(),
        seconds,
        folder);
  }

  /** The classes' problems are independent, so the sum of their gaps bounds that of their sum. */
  private static Solution sum(List<Solution> parts) {
    return new Solution(
        parts.get(0).lambda(),
        Double.NaN,
        parts.stream().mapToDouble(Solution::objective).sum(),
        parts.stream().mapToDouble(Solution::gap).sum(),
        parts.stream().mapToLong(Solution::nonzeros).sum(),
        parts.get(parts.size() - 1).rounds(),
        parts.stream().mapToLong(Solution::scans).sum(),
        ending(parts));
  }

  /** The last ending that is not convergence, if there is one. */
  static Solution.Ending ending(List<Solution> solutions) {
    Solution.Ending ending = Solution.Ending.CONVERGED;
    for (Solution solution : solutions) {
      ending = solution.converged() ? ending : solution.ending();
    }
    return ending;
  }
}
