package dev.lariat.app;

import dev.lariat.app.files.ClassTable;
import dev.lariat.app.files.CvFile;
import dev.lariat.app.files.ModelFile;
import dev.lariat.app.files.PathFile;
import dev.lariat.app.files.SavedModel;
import dev.lariat.app.job.Job;
import dev.lariat.base.files.CoefficientsFile;
import dev.lariat.base.files.Failures;
import dev.lariat.base.files.Json;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.files.OutputFolder;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.solve.common.Solution;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Lays out a job's output folder. With one model its files are at the top; with one per class, each
 * has a folder laid out in the same way, and the top holds their sums. Coefficients stream through.
 */
public final class Results implements ModelSink, AutoCloseable {
  private final OutputFolder output;
  private final CoefficientWriter coefficients;
  private final Job.Command command;
  private final int models;
  private final boolean named;

  /** The names are those of {@link Source#names}. */
  public Results(
      OutputFolder output,
      Job.Command command,
      int models,
      @Nullable Function<long[], FeatureNames> names) {
    this.output = output;
    this.coefficients = new CoefficientWriter(output, names);
    this.command = command;
    this.models = models;
    this.named = names != null;
  }

  @Override
  public void add(int model, int point, Consumer<Consumer<Coefficients>> parts) {
    coefficients.add(folder(model, point), parts);
  }

  @Override
  public void flush() {
    coefficients.flush();
  }

  /** Writes all else, once the coefficients are flushed. */
  public void finish(Outcome outcome) {
    for (int model = 0; model < models; model++) {
      for (int at = 0; command != Job.Command.FIT && at < outcome.paths().get(model).size(); at++) {
        write(folder(model, at) + ModelFile.NAME, outcome.fields(model, at, false));
      }
      if (command == Job.Command.CV) {
        copy(folder(model, outcome.clamped(model, outcome.chosen())), folder(model));
      }
      finish(outcome, model, outcome.paths().get(model));
    }
    if (models > 1) {
      finish(outcome, Outcome.WHOLE, outcome.path());
    }
    if (models > 1 && command != Job.Command.PATH) {
      ClassTable.write(output.storage(), output::file, outcome.classes(), named);
    }
  }

  /** The largest coefficients of one of the chosen models. */
  public List<CoefficientsFile.Line> largest(Outcome outcome, int model) {
    return coefficients.largest(folder(model, outcome.clamped(model, outcome.chosen())));
  }

  @Override
  public void close() {
    coefficients.close();
  }

  private void finish(Outcome outcome, int model, List<Outcome.Point> path) {
    if (command != Job.Command.PATH) {
      write(folder(model) + ModelFile.NAME, outcome.fields(model, outcome.chosen(), true));
    }
    if (command == Job.Command.FIT) {
      return;
    }
    List<PathFile.Line> lines = new ArrayList<>();
    for (Outcome.Point point : path) {
      Solution it = point.solution();
      String inner = model == Outcome.WHOLE ? "" : PathFile.folderOf(lines.size());
      lines.add(
          new PathFile.Line(
              it.lambda(),
              it.objective(),
              it.gap(),
              point.nonzeros(),
              it.intercept(),
              it.converged(),
              point.rounds(),
              point.seconds(),
              inner));
    }
    PathFile.write(output.storage(), output.file(folder(model) + PathFile.NAME), lines);
    Solution.Ending ending = Outcome.ending(path.stream().map(Outcome.Point::solution).toList());
    write(
        folder(model) + ModelFile.PATH_NAME,
        outcome
            .fields(model, path.size() - 1, true)
            .without("crossValidation")
            .put("converged", ending == Solution.Ending.CONVERGED)
            .put("ending", ModelFile.spell(ending)));
    outcome
        .curve()
        .ifPresent(
            curve ->
                CvFile.write(
                    output.storage(),
                    output.file(folder(model) + CvFile.NAME),
                    lines(curve, outcome.path())));
  }

  private static List<CvFile.Line> lines(Curve curve, List<Outcome.Point> path) {
    List<CvFile.Line> lines = new ArrayList<>();
    int best = curve.best();
    int simplest = curve.oneStandardError();
    for (Curve.Point point : curve.points()) {
      int at = lines.size();
      lines.add(
          new CvFile.Line(
              point.lambda(),
              point.loss().mean(),
              point.loss().standardError(),
              point.metric().mean(),
              point.metric().standardError(),
              at < path.size() ? path.get(at).nonzeros() : -1,
              at == best,
              at == simplest));
    }
    return lines;
  }

  private void copy(String fromFolder, String toFolder) {
    String target = output.file(toFolder + CoefficientsFile.NAME);
    try (InputStream in =
            output.storage().open(output.file(fromFolder + CoefficientsFile.NAME), 0);
        OutputStream out = output.storage().create(target)) {
      in.transferTo(out);
    } catch (IOException failure) {
      throw Failures.writing(target, failure);
    }
  }

  private void write(String name, JsonObject fields) {
    Json.write(output.storage(), output.file(name), fields);
  }

  private String folder(int model, int point) {
    return folder(model) + (command == Job.Command.FIT ? "" : PathFile.folderOf(point) + "/");
  }

  private String folder(int model) {
    return model == Outcome.WHOLE || models == 1 ? "" : SavedModel.folderOfClass(model) + "/";
  }
}
