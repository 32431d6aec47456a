package dev.lariat.app.files;

import dev.lariat.base.BadInputException;
import dev.lariat.base.files.CoefficientsFile;
import dev.lariat.base.matrix.Coefficients;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One saved model, read whole, to score rows or to start a fit from. */
public final class LinearModel {
  /** Finds a feature in other data. */
  public interface Matcher {
    /** The feature's id there, or −1. The name is empty where the model has none. */
    long find(long id, String name);
  }

  private final double intercept;
  private final List<String> classes;
  private final LongArrayList ids = new LongArrayList();
  private final List<String> names = new ArrayList<>();
  private final DoubleArrayList values = new DoubleArrayList();

  /** Reads a {@code FIT} or a {@code CV}. */
  public LinearModel(SavedModel saved) {
    this.intercept = saved.fields().number("intercept");
    this.classes = saved.classes();
    saved.coefficients(
        line -> {
          ids.add(line.feature());
          names.add(line.name());
          values.add(line.value());
        });
    long[] sorted = ids.toLongArray();
    Arrays.sort(sorted);
    for (int k = 1; k < sorted.length; k++) {
      if (sorted[k] == sorted[k - 1]) {
        throw BadInputException.in(
            saved.folder() + "/" + CoefficientsFile.NAME,
            "the file is damaged: it lists the feature " + sorted[k] + " twice");
      }
    }
  }

  public double intercept() {
    return intercept;
  }

  public List<String> classes() {
    return classes;
  }

  /** The names of the features with a non-zero coefficient; empty texts where they have none. */
  public List<String> names() {
    return names;
  }

  public Coefficients coefficients() {
    return Coefficients.sorted(ids.toLongArray(), values.toDoubleArray());
  }

  /** The coefficients under other data's ids, without those that it lacks. */
  public Coefficients coefficients(Matcher matcher) {
    LongOpenHashSet taken = new LongOpenHashSet();
    LongArrayList foundIds = new LongArrayList();
    DoubleArrayList found = new DoubleArrayList();
    for (int k = 0; k < ids.size(); k++) {
      long id = matcher.find(ids.getLong(k), names.get(k));
      if (id >= 0 && taken.add(id)) {
        foundIds.add(id);
        found.add(values.getDouble(k));
      }
    }
    return Coefficients.sorted(foundIds.toLongArray(), found.toDoubleArray());
  }
}
