package dev.lariat.app;

import static dev.lariat.app.job.Options.CLASS_WEIGHTS;
import static dev.lariat.app.job.Options.FOLDS;
import static dev.lariat.app.job.Options.VALIDATION;

import dev.lariat.app.job.Job;
import dev.lariat.app.model.Labelled;
import dev.lariat.app.model.LinearModel;
import dev.lariat.app.model.Model;
import dev.lariat.base.BadInputException;
import dev.lariat.base.Text;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.load.GroupedPartitions;
import dev.lariat.data.read.Column;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.text.Words;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.ThreadEngine;
import dev.lariat.objective.loss.Metric;
import dev.lariat.objective.loss.Targets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Sets up the folds or the validation rows that judge a path, and refuses those that cannot. */
record LambdaChoice(Job job, Source source, LoadedJob loaded, Listener listener) {
  CrossValidation deal(int @Nullable [] keys, Tracker tracker) {
    Curve empty = emptyCurve();
    try {
      int count = job.get(FOLDS).intValue();
      return new CrossValidation(loaded, new Folds(loaded, count, keys), count, empty, tracker);
    } catch (BadInputException tooFew) {
      throw source.path().isEmpty()
          ? tooFew
          : BadInputException.in(source.path(), String.valueOf(tooFew.getMessage()));
    }
  }

  /**
   * On Spark, folds take the cores that the partitions leave idle, as far as the driver's heap
   * holds their working sets and their vectors over the rows.
   */
  Curve crossValidate(CrossValidation folds, Paths.Grid grid) {
    Dataset data = source.data();
    double perFold =
        8.0 * Math.min(loaded.settings().gatherLimit(), 12 * data.entries()) + 256.0 * data.rows();
    long fitting = (long) (Runtime.getRuntime().maxMemory() / perFold);
    long idle =
        source.engine() instanceof ThreadEngine
                || !data.resident()
                || data.byRows()
                || loaded.partitions() instanceof GroupedPartitions
            ? 1
            : source.engine().cores() / data.partitions().count();
    List<Partitions> lanes = new ArrayList<>(List.of(loaded.partitions()));
    try {
      while (lanes.size() < Math.min(job.get(FOLDS), Math.min(idle, fitting))) {
        lanes.add(data.furtherPartitions());
      }
      if (lanes.size() > 1) {
        listener.note("Fitting " + lanes.size() + " folds side by side");
      }
      return folds.run(grid, lanes, mostNonzeros());
    } finally {
      lanes.stream().skip(1).forEach(Partitions::reset);
    }
  }

  Validation validation(Dataset rows) {
    String name = job.get(VALIDATION);
    Labelled labels =
        Labelled.against(
            loaded.problem().family(), loaded.classes(), source.labels(job, rows, name));
    Targets training = loaded.problem().rows().sample();
    if ((training.events() == null) != (labels.targets().events() == null)
        || (training.strata() == null) != (labels.targets().strata() == null)) {
      throw BadInputException.in(
          name, "these rows must have events and strata where the training rows have");
    }
    if (labels.usable() == 0 || labels.targets().largestWeight() == 0) {
      throw BadInputException.in(
          name, "no row has a weight and a label that the model can predict");
    }
    if (labels.usable() < rows.rows()) {
      List<String> strange =
          Labelled.strangeLabels(loaded.problem().family(), loaded.classes(), rows.labels());
      listener.warn(
          name
              + " has "
              + Text.count(rows.rows() - labels.usable(), "row")
              + " without a label that the model can predict, which are left out"
              + (strange.isEmpty() ? "" : ", such as " + Words.quote(strange)));
    }
    if (source.data().labelSample().offsets() != null && rows.labels().offsets() == null) {
      throw BadInputException.in(
          name,
          "the training rows have offsets, but these have none; keep them in a column, or in a packed store");
    }
    Function<long[], FeatureNames> names = rows.names().isEmpty() ? null : source.names(job);
    UnaryOperator<Coefficients> matcher =
        own ->
            names == null
                ? own
                : LinearModel.of(new JsonObject(), own, names.apply(own.ids())::name)
                    .matched(rows.names());
    return new Validation(
        loaded, rows, job.has(CLASS_WEIGHTS) ? labels.balanced() : labels, emptyCurve(), matcher);
  }

  private Curve emptyCurve() {
    List<Metric> metrics = Model.metrics(loaded.problem().family(), loaded.models());
    Optional<Metric> criterion = job.criterion(metrics);
    return new Curve(List.of(), criterion.orElse(metrics.get(0)), criterion.isPresent(), List.of());
  }

  /**
   * The non-zeros of a full model. One level of each category follows from the others, and a lasso
   * has no more non-zeros than training rows, which are at least half of all rows.
   */
  double mostNonzeros() {
    Dataset data = source.data();
    long categories =
        data.names().columns().stream()
            .filter(column -> column.kind() == Column.Kind.CATEGORY)
            .count();
    return Math.min((double) (data.columns() - categories), data.rows() / 2.0);
  }
}
