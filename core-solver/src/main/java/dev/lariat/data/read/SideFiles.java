package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.text.Cells;
import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.Numbers;
import dev.lariat.data.read.text.Words;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.FeatureValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Reads the files that say something of each row or of some features. */
public final class SideFiles {
  private static final String POSITIVE = "must be above 0, and finite";

  private final Storage storage;
  private final FeatureNames names;
  private final @Nullable String namesFile;
  private final UnaryOperator<long[]> present;
  private final InputOptions options;

  /**
   * @param names the data's own names
   * @param namesFile the file of {@code --feature-names}, whose names side files may use too
   * @param present given ascending ids, returns those that the data has, ascending
   * @param options they state the encoding and the decimal mark
   */
  public SideFiles(
      Storage storage,
      FeatureNames names,
      @Nullable String namesFile,
      UnaryOperator<long[]> present,
      InputOptions options) {
    this.storage = storage;
    this.names = names;
    this.namesFile = namesFile;
    this.present = present;
    this.options = options;
  }

  /** Adds the weights and offsets that the options name as files. Takes all rows of the input. */
  public static RowLabels attach(Storage storage, RowLabels labels, InputOptions options) {
    RowValues weights = labels.weights;
    RowValues offsets = labels.offsets;
    if (options.weights() != null && isFile(options.weights(), weights)) {
      weights = RowFile.values(storage, options.weights(), options, labels, "weight");
    }
    if (options.offsets() != null && isFile(options.offsets(), offsets)) {
      offsets = RowFile.values(storage, options.offsets(), options, labels, "offset");
    }
    return labels.with(weights, offsets);
  }

  /** Whether {@link #attach} would read weights or offsets from a file. */
  public static boolean attaches(RowLabels labels, InputOptions options) {
    return (options.weights() != null && isFile(options.weights(), labels.weights))
        || (options.offsets() != null && isFile(options.offsets(), labels.offsets));
  }

  /** The names that a file {@code feature,name} gives to the wanted ids, which ascend. */
  public static FeatureNames names(
      Storage storage, String file, long[] wanted, InputOptions options) {
    SortedMap<Long, String> found = new TreeMap<>();
    NamesFile.walk(
        storage,
        file,
        options,
        (id, cells, name) -> {
          if (Arrays.binarySearch(wanted, id) >= 0 && found.put(id, cells.text(name)) != null) {
            throw cells.fault("the feature " + id + " is listed twice");
          }
        });
    found.values().removeIf(String::isEmpty);
    return FeatureNames.of(found);
  }

  /** The entries of a file {@code feature,name} whose name is among the wanted ones. */
  public static FeatureNames named(
      Storage storage, String file, Collection<String> wantedNames, InputOptions options) {
    Set<String> wanted = new HashSet<>(wantedNames);
    SortedMap<Long, String> found = new TreeMap<>();
    NamesFile.walk(
        storage,
        file,
        options,
        (id, cells, name) -> {
          if (wanted.contains(cells.text(name)) && found.put(id, cells.text(name)) != null) {
            throw cells.fault("the feature " + id + " is listed twice");
          }
        });
    return FeatureNames.of(found);
  }

  public FeatureValues factors(String file) {
    return new FeatureValues(
        1,
        numbers(file, "factor", v -> v >= 0 && Numbers.usable(v), "must be 0 or more, and finite"));
  }

  public FeatureValues lower(String numberOrFile) {
    return bounds(numberOrFile, Double.NEGATIVE_INFINITY);
  }

  public FeatureValues upper(String numberOrFile) {
    return bounds(numberOrFile, Double.POSITIVE_INFINITY);
  }

  /** Groups are numbered by their first feature, so the order of the file does not matter. */
  public FeatureGroups groups(String file) {
    Coefficients listed = members(file, "group", new ArrayList<>()).values(present);
    Map<Double, Integer> numbers = new HashMap<>();
    int[] groups = new int[listed.size()];
    Arrays.setAll(groups, k -> numbers.computeIfAbsent(listed.values()[k], key -> numbers.size()));
    return new FeatureGroups(listed.ids(), groups);
  }

  /** The listed features' probabilities, all above 0, as written: they need not sum to 1. */
  public Coefficients probabilities(String file) {
    return numbers(file, "probability", SideFiles::isPositive, POSITIVE);
  }

  /** Reads {@code feature,set}. Sets may overlap; they come in the file's order, ids ascending. */
  public Map<String, long[]> sets(String file) {
    List<String> setNames = new ArrayList<>();
    List<long[]> members = members(file, "set", setNames).byValue(present);
    Map<String, long[]> sets = new LinkedHashMap<>();
    for (int k = 0; k < members.size(); k++) {
      sets.put(setNames.get(k), members.get(k));
    }
    return sets;
  }

  /** Reads {@code set,probability}, which must list each of the sets once. */
  public double[] setProbabilities(String file, List<String> sets) {
    Map<String, Integer> positions = new HashMap<>();
    sets.forEach(set -> positions.put(Levels.textKey(set), positions.size()));
    FeatureFile source =
        FeatureFile.open(
            storage,
            file,
            options.encoding(),
            "probability",
            word -> positions.containsKey(Levels.textKey(word)));
    ToDoubleFunction<Cells> value = number(source, "probability", SideFiles::isPositive, POSITIVE);
    double[] probabilities = new double[sets.size()];
    try (Cells cells = source.table().open()) {
      while (source.table().next(cells)) {
        String set = cells.text(source.feature());
        Integer position = positions.get(Levels.textKey(set));
        if (position == null || probabilities[position] > 0) {
          throw cells.fault(
              "the set "
                  + Words.quote(set)
                  + (position == null ? " is unknown" : " is listed twice"));
        }
        probabilities[position] = value.applyAsDouble(cells);
      }
    }
    for (int k = 0; k < probabilities.length; k++) {
      if (probabilities[k] == 0) {
        throw BadInputException.in(
            file, "the set " + Words.quote(sets.get(k)) + " has no probability");
      }
    }
    return probabilities;
  }

  private static boolean isPositive(double value) {
    return value > 0 && Numbers.usable(value);
  }

  /** Each row's value is the position of its group in {@code groups}, which this fills. */
  private ListedFeatures members(String file, String what, List<String> groups) {
    Map<String, Integer> positions = new HashMap<>();
    FeatureFile source = open(file, what);
    return read(
        source,
        cells -> {
          String group = cells.text(source.value());
          if (Words.isMissing(group)) {
            throw cells.fault(
                "the " + what + " is missing; a feature without one is left out of the file");
          }
          if (positions.putIfAbsent(Levels.textKey(group), groups.size()) == null) {
            groups.add(group);
          }
          return positions.getOrDefault(Levels.textKey(group), 0);
        });
  }

  private static boolean isFile(String word, @Nullable RowValues column) {
    return column == null || !Words.key(column.source()).equals(Words.key(word));
  }

  private FeatureValues bounds(String numberOrFile, double none) {
    DoublePredicate allowed = bound -> Numbers.usable(bound) || bound == none;
    String rule = "must be " + (none < 0 ? "-inf" : "inf") + " or a number within ±1e100";
    double number = orInfinite(Numbers.parse(numberOrFile), numberOrFile);
    if (Double.isNaN(number)) {
      return new FeatureValues(none, numbers(numberOrFile, "bound", allowed, rule));
    }
    WrongCallException.require(allowed.test(number), (none < 0 ? "--lower " : "--upper ") + rule);
    return FeatureValues.all(number);
  }

  private static double orInfinite(double parsed, String text) {
    boolean infinite = Numbers.spellsNotFinite(text) && !Words.key(text).endsWith("nan");
    return !infinite
        ? parsed
        : text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
  }

  private Coefficients numbers(String file, String what, DoublePredicate allowed, String rule) {
    FeatureFile source = open(file, what);
    return read(source, number(source, what, allowed, rule)).values(present);
  }

  private ToDoubleFunction<Cells> number(
      FeatureFile source, String what, DoublePredicate allowed, String rule) {
    Decimals decimals = source.table().decimals(source.value(), options.decimal());
    return cells -> {
      String text = cells.text(source.value());
      double value = orInfinite(decimals.parse(text), text);
      if (!allowed.test(value)) {
        throw cells.fault(
            "the "
                + what
                + " "
                + (Double.isNaN(value) ? decimals.fault(text) : Words.quote(text) + " " + rule));
      }
      return value;
    };
  }

  private FeatureFile open(String file, String what) {
    return FeatureFile.open(
        storage,
        file,
        options.encoding(),
        what,
        word -> !names.isHashed() && names.idsOfColumn(word).length > 0);
  }

  private ListedFeatures read(FeatureFile source, ToDoubleFunction<Cells> value) {
    ListedFeatures listed = new ListedFeatures(source.table().file().name(), names);
    try (Cells cells = source.table().open()) {
      while (source.table().next(cells)) {
        listed.add(cells.text(source.feature()), value.applyAsDouble(cells), cells.firstLine());
      }
    }
    if (namesFile != null && listed.hasUnknownNames()) {
      NamesFile.walk(
          storage, namesFile, options, (id, cells, name) -> listed.learn(cells.text(name), id));
    }
    return listed;
  }
}
