package dev.lariat.app;

import dev.lariat.app.files.TraceFile;
import dev.lariat.app.job.Job;
import dev.lariat.app.model.LinearModel;
import dev.lariat.app.model.Model;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.files.OutputFolder;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.objective.loss.Losses;
import dev.lariat.solve.common.Progress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A job that has run, with all its models and its trace in memory. Immutable. */
public final class Recording {
  private final Map<Place, Coefficients> coefficients = new LinkedHashMap<>();
  private final List<Progress> trace = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final @Nullable FeatureNames names;
  private final Outcome outcome;

  private record Place(int model, int point) {}

  /** Runs the job, or throws a {@code CancellationException} soon after {@code stop} turns true. */
  public Recording(Job job, Source source, Training.Extras extras, BooleanSupplier stop) {
    Training training = new Training(job, source, extras, new Collector(stop));
    outcome =
        training.run(
            (model, point, parts) -> {
              List<Coefficients> pieces = new ArrayList<>();
              parts.accept(pieces::add);
              coefficients.put(new Place(model, point), Coefficients.join(pieces));
            });
    training.release(outcome);
    Function<long[], FeatureNames> lookup = source.names(job);
    names =
        lookup == null
            ? null
            : lookup.apply(
                coefficients.values().stream()
                    .map(Coefficients::ids)
                    .reduce(new long[0], SortedIds::union));
    if (!outcome.misses().isEmpty()) {
      warnings.add(Outcome.reason(Outcome.ending(outcome.misses())));
    }
    warnings.addAll(outcome.warnings());
  }

  public Outcome outcome() {
    return outcome;
  }

  public List<Progress> trace() {
    return Collections.unmodifiableList(trace);
  }

  /** They name settings by their flags. */
  public List<String> warnings() {
    return Collections.unmodifiableList(warnings);
  }

  /** The job's own model. */
  public Model model() {
    return model(outcome.chosen(), true);
  }

  /** The model at a point of the path, from 0. */
  public Model model(int point) {
    return model(point, false);
  }

  /** Writes what the command line would have written. */
  public void write(OutputFolder folder) {
    FeatureNames known = names;
    try (TraceFile file = new TraceFile(folder.storage(), folder.file(TraceFile.NAME));
        Results results =
            new Results(
                folder,
                outcome.job().command(),
                outcome.paths().size(),
                known == null ? null : ids -> known)) {
      trace.forEach(file::write);
      coefficients.forEach(
          (place, all) -> results.add(place.model(), place.point(), sink -> sink.accept(all)));
      results.flush();
      results.finish(outcome);
    }
  }

  private Model model(int point, boolean own) {
    List<LinearModel> outputs = new ArrayList<>();
    for (int model = 0; model < outcome.paths().size(); model++) {
      Coefficients found =
          Objects.requireNonNull(coefficients.get(new Place(model, outcome.clamped(model, point))));
      outputs.add(
          LinearModel.of(
              outcome.fields(model, point, own), found, names == null ? null : names::name));
    }
    JsonObject fields = outcome.fields(Outcome.WHOLE, point, own);
    return new Model("the earlier model", fields, Losses.of(fields), outputs);
  }

  private final class Collector implements Listener {
    private final BooleanSupplier stop;

    Collector(BooleanSupplier stop) {
      this.stop = stop;
    }

    @Override
    public void warn(String text) {
      warnings.add(text);
    }

    @Override
    public void solverNote(String text) {
      warnings.add(text);
    }

    @Override
    public void round(String title, Progress round) {
      trace.add(round);
    }

    @Override
    public boolean stopRequested() {
      return stop.getAsBoolean();
    }
  }
}
