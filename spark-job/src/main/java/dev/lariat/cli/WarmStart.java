package dev.lariat.cli;

import dev.lariat.app.Fitter;
import dev.lariat.app.files.LinearModel;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.data.read.FeatureNames;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Starts each model's fitter from an earlier model, matching classes by their spelling.
 *
 * @param classes those of the new data
 * @param lookup finds the given names among the new data's; null where that has none
 */
record WarmStart(
    ModelSet earlier,
    List<String> classes,
    @Nullable Function<List<String>, FeatureNames> lookup,
    Console console)
    implements ObjIntConsumer<Fitter> {

  @Override
  public void accept(Fitter fitter, int model) {
    boolean several = classes.size() > 2;
    int position = several ? earlier.classes().indexOf(classes.get(model)) : 0;
    if (position < 0 || several != (earlier.models().size() > 1)) {
      console.warn(earlier.folder() + " has no model for these classes; starting from zero");
      return;
    }
    LinearModel start = earlier.models().get(position);
    FeatureNames names = lookup == null ? FeatureNames.NONE : lookup.apply(start.names());
    Coefficients matched = earlier.matched(position, names, lookup != null);
    boolean swapped =
        classes.size() == 2 && start.classes().equals(List.of(classes.get(1), classes.get(0)));
    double sign = swapped ? -1 : 1;
    double[] values = Arrays.stream(matched.values()).map(value -> sign * value).toArray();
    console.note(
        "Starting from " + Text.count(matched.size(), "coefficient") + " of " + earlier.folder());
    fitter.warmStart(new Coefficients(matched.ids(), values), sign * start.intercept());
  }
}
