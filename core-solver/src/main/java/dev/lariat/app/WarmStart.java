package dev.lariat.app;

import dev.lariat.app.model.LinearModel;
import dev.lariat.app.model.Model;
import dev.lariat.base.Text;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.data.read.FeatureNames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Starts each model's fitter from an earlier model, matching classes by their spelling. */
final class WarmStart {
  private WarmStart() {}

  /**
   * A start for each of the job's models.
   *
   * @param lookup finds the given names among the new data's; gives null where that has none
   */
  static List<Consumer<Fitter>> of(
      @Nullable Model earlier,
      LoadedJob job,
      Function<List<String>, @Nullable FeatureNames> lookup,
      Listener listener) {
    List<Consumer<Fitter>> starts = new ArrayList<>(Paths.coldStarts(job));
    List<String> classes = job.classes();
    if (earlier != null && job.outputs() > 1) {
      return List.of(joint(earlier, classes, lookup, listener));
    }
    for (int model = 0; earlier != null && model < job.models(); model++) {
      int position = job.models() > 1 ? earlier.classes().indexOf(classes.get(model)) : 0;
      if (position < 0 || (job.models() > 1) != (earlier.outputs().size() > 1)) {
        listener.warn(earlier.origin() + " has no model for these classes; starting from zero");
        continue;
      }
      LinearModel start = earlier.outputs().get(position);
      double sign =
          classes.size() == 2 && earlier.classes().equals(List.of(classes.get(1), classes.get(0)))
              ? -1
              : 1;
      starts.set(
          model,
          fitter -> {
            Coefficients matched = start.matched(lookup.apply(start.names()));
            double[] values = Arrays.stream(matched.values()).map(value -> sign * value).toArray();
            listener.note(
                "Starting from "
                    + Text.count(matched.size(), "coefficient")
                    + " of "
                    + earlier.origin());
            fitter.warmStart(new Coefficients(matched.ids(), values), sign * start.intercept());
          });
    }
    return starts;
  }

  /** A class that the earlier model lacks starts without coefficients, at the lowest intercept. */
  private static Consumer<Fitter> joint(
      Model earlier,
      List<String> classes,
      Function<List<String>, @Nullable FeatureNames> lookup,
      Listener listener) {
    if (earlier.outputs().size() == 1 || Collections.disjoint(classes, earlier.classes())) {
      listener.warn(earlier.origin() + " has no model for these classes; starting from zero");
      return fitter -> {};
    }
    return fitter -> {
      FeatureNames names =
          lookup.apply(
              earlier.outputs().stream().flatMap(one -> one.names().stream()).distinct().toList());
      double lowest =
          earlier.outputs().stream().mapToDouble(LinearModel::intercept).min().orElseThrow();
      List<Coefficients> x = new ArrayList<>();
      List<Double> intercepts = new ArrayList<>();
      for (String name : classes) {
        int position = earlier.classes().indexOf(name);
        x.add(position < 0 ? Coefficients.NONE : earlier.outputs().get(position).matched(names));
        intercepts.add(position < 0 ? lowest : earlier.outputs().get(position).intercept());
      }
      listener.note(
          "Starting from "
              + Text.count(x.stream().mapToLong(Coefficients::size).sum(), "coefficient")
              + " of "
              + earlier.origin());
      fitter.warmStart(x, intercepts);
    };
  }
}
