package dev.lariat.app.model;

import dev.lariat.app.files.SavedModel;
import dev.lariat.base.BadInputException;
import dev.lariat.base.files.CoefficientsFile;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.FeatureNames;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One vector of coefficients with its intercept: a whole model, or one class's part of it.
 *
 * @param fields those of its {@code model.json}
 * @param names one per coefficient, empty where a feature has none; or none at all
 */
public record LinearModel(JsonObject fields, Coefficients coefficients, List<String> names)
    implements Serializable {
  /** Reads a {@code FIT} or a {@code CV}. */
  public static LinearModel read(SavedModel saved) {
    LongStream.Builder ids = LongStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    Map<Long, String> names = new HashMap<>();
    saved.coefficients(
        line -> {
          ids.add(line.feature());
          values.add(line.value());
          if (!line.name().isEmpty()) {
            names.put(line.feature(), line.name());
          }
        });
    Coefficients sorted = Coefficients.sorted(ids.build().toArray(), values.build().toArray());
    for (int k = 1; k < sorted.size(); k++) {
      if (sorted.ids()[k] == sorted.ids()[k - 1]) {
        throw BadInputException.in(
            saved.folder() + "/" + CoefficientsFile.NAME,
            "the file is damaged: it lists the feature " + sorted.ids()[k] + " twice");
      }
    }
    // Damage must show now, and not in a task.
    saved.fields().number("intercept");
    return of(saved.fields(), sorted, names.isEmpty() ? null : names::get);
  }

  /** Takes the names from a lookup, which is null where features have none. */
  public static LinearModel of(
      JsonObject fields,
      Coefficients coefficients,
      @Nullable LongFunction<@Nullable String> lookup) {
    List<String> names = new ArrayList<>();
    for (int k = 0; lookup != null && k < coefficients.size(); k++) {
      names.add(Objects.requireNonNullElse(lookup.apply(coefficients.ids()[k]), ""));
    }
    return new LinearModel(fields, coefficients, names);
  }

  public double intercept() {
    return fields.number("intercept");
  }

  /** The coefficients for other data: by name where both sides have names, else by id. */
  public Coefficients matched(@Nullable FeatureNames other) {
    if (other == null || names.isEmpty()) {
      return coefficients;
    }
    Set<Long> taken = new HashSet<>();
    LongStream.Builder ids = LongStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    for (int k = 0; k < coefficients.size(); k++) {
      long own = coefficients.ids()[k];
      String name = names.get(k);
      // A position says nothing of another table, which may lack the label's column.
      boolean byId = name.isEmpty() || (FeatureNames.isPositional(name) && !other.hasOwn(name));
      long id = byId || name.equals(other.name(own)) ? own : other.id(name).orElse(-1);
      if (id >= 0 && taken.add(id)) {
        ids.add(id);
        values.add(coefficients.values()[k]);
      }
    }
    return Coefficients.sorted(ids.build().toArray(), values.build().toArray());
  }

  void write(Storage storage, String path) {
    LongFunction<String> name = id -> names.get(Arrays.binarySearch(coefficients.ids(), id));
    try (CoefficientsFile file =
        new CoefficientsFile(storage, path, names.isEmpty() ? null : name)) {
      file.write(coefficients);
    }
  }
}
