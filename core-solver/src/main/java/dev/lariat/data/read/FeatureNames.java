package dev.lariat.data.read;

import dev.lariat.data.read.text.Words;
import dev.lariat.engine.Engine;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The names of features, and the table's columns that they came from. A level is "column=level".
 */
public final class FeatureNames implements Serializable {
  private static final long serialVersionUID = 1;

  /** Version 2 adds each column's {@link Reading}. Names without any are written as version 1. */
  private static final int VERSION = 2;

  public static final FeatureNames NONE = of(new TreeMap<>());

  /** Finds names that are too many to keep. */
  public interface Lookup extends Serializable {
    Map<Long, String> find(Engine engine, long[] ids);
  }

  private final long[] ids;
  private final List<String> names;
  private final List<Column> columns;
  private final @Nullable Lookup lookup;
  private final boolean hashed;
  private final Map<String, Column> categories = new HashMap<>();
  private final Map<Long, String> byPosition = new HashMap<>();
  private final long lastColumnId;
  private transient volatile @Nullable Map<String, Long> idByKey;

  private FeatureNames(
      long[] ids, List<String> names, List<Column> columns, @Nullable Lookup lookup) {
    this.ids = ids;
    this.names = names;
    this.columns = columns;
    this.lookup = lookup;
    boolean byName = false;
    long last = 0;
    for (int position = 0; position < columns.size(); position++) {
      Column column = columns.get(position);
      if (column.kind() == Column.Kind.NUMBER && column.name().isEmpty()) {
        byPosition.put(column.firstId(), "column " + (position + 1));
      }
      byName |= column.kind() == Column.Kind.MAP_BY_NAME;
      last = Math.max(last, column.firstId() + Math.max(0, column.levels().size() - 1));
      if (column.kind() == Column.Kind.CATEGORY) {
        categories.put(Words.key(column.name()), column);
      }
    }
    this.hashed = byName;
    this.lastColumnId = last;
  }

  public static FeatureNames of(SortedMap<Long, String> names) {
    return of(names, List.of(), null);
  }

  /** The features of a table's columns. */
  public static FeatureNames of(List<Column> columns) {
    return of(new TreeMap<>(), columns, null);
  }

  /** The features of a table's columns, and further ones that are listed or can be looked up. */
  public static FeatureNames of(
      SortedMap<Long, String> further, List<Column> columns, @Nullable Lookup lookup) {
    SortedMap<Long, String> all = new TreeMap<>(further);
    for (int position = 0; position < columns.size(); position++) {
      Column column = columns.get(position);
      if (column.kind() == Column.Kind.NUMBER && !column.name().isEmpty()) {
        all.put(column.firstId(), column.name());
      }
      String stem = column.name().isEmpty() ? Integer.toString(position + 1) : column.name();
      for (int level = 0; level < column.levels().size(); level++) {
        all.put(column.firstId() + level, stem + "=" + column.levels().get(level));
      }
    }
    long[] ids = new long[all.size()];
    int count = 0;
    for (long id : all.keySet()) {
      ids[count++] = id;
    }
    return new FeatureNames(ids, List.copyOf(all.values()), List.copyOf(columns), lookup);
  }

  /** The id of a key of a map by name: 62 bits of a hash, above the ids of all other columns. */
  public static long hashedId(String key) {
    long hash = key.length();
    for (int i = 0; i < key.length(); i++) {
      hash = (hash ^ key.charAt(i)) * 0xBF58476D1CE4E5B9L;
      hash = (hash ^ (hash >>> 29)) * 0x94D049BB133111EBL;
      hash ^= hash >>> 32;
    }
    return hash >>> 2 | 1L << 62;
  }

  /** Whether the input itself names no feature. */
  public boolean isEmpty() {
    return ids.length == 0 && lookup == null;
  }

  /** The feature's name, or null. Call {@link #resolve} first. */
  public @Nullable String name(long id) {
    int position = Arrays.binarySearch(ids, id);
    return position < 0 ? byPosition.get(id) : names.get(position);
  }

  /** Whether {@link #name} knows any, be it only "column 3" of a table without a header. */
  public boolean hasAny() {
    return !isEmpty() || !byPosition.isEmpty();
  }

  /** Whether the input itself gives a feature this name. */
  public boolean hasOwn(String name) {
    return index().containsKey('=' + name);
  }

  /** Whether a name is of the kind that a column without a header gets. */
  public static boolean isPositional(String name) {
    return name.matches("column \\d+");
  }

  /** The feature of that name, in any letter case unless that leaves several. */
  public OptionalLong id(String name) {
    Map<String, Long> index = index();
    Long id = index.getOrDefault('=' + name, index.get('~' + Words.key(name)));
    if (id == null && hashed) {
      return OptionalLong.of(hashedId(name));
    }
    return id == null || id < 0 ? OptionalLong.empty() : OptionalLong.of(id);
  }

  /** The features of the column of that name: one for numbers, one a level for a category. */
  long[] idsOfColumn(String name) {
    Column category = categories.get(Words.key(name));
    if (category == null) {
      return id(name).stream().toArray();
    }
    long[] levels = new long[category.levels().size()];
    Arrays.setAll(levels, level -> category.firstId() + level);
    return levels;
  }

  /** Whether any word has an id, as the key of a map by name. */
  boolean isHashed() {
    return hashed;
  }

  /** Whether the id is that of a table's column or level, with or without entries. */
  boolean isColumn(long id) {
    return id >= 1 && id <= lastColumnId;
  }

  /** Every column of the table, in order; empty if the input was no table. */
  public List<Column> columns() {
    return columns;
  }

  /**
   * Names that include those of the given ascending ids. This reads the input again where it has
   * more names than are kept in memory, and is free otherwise.
   */
  public FeatureNames resolve(Engine engine, long[] wanted) {
    if (lookup == null) {
      return this;
    }
    SortedMap<Long, String> found = new TreeMap<>(lookup.find(engine, wanted));
    for (int k = 0; k < ids.length; k++) {
      found.put(ids[k], names.get(k));
    }
    return of(found, columns, null);
  }

  /** Whether every name is in memory, so that {@link #write} loses none. */
  public boolean isComplete() {
    return lookup == null;
  }

  /** Writes the versioned binary form. */
  public void write(DataOutput out) throws IOException {
    boolean plain = columns.stream().allMatch(column -> column.reading().equals(Reading.PLAIN));
    out.writeInt(plain ? 1 : VERSION);
    Binary.writeLongs(out, ids);
    Binary.writeTexts(out, names);
    out.writeInt(columns.size());
    for (Column column : columns) {
      Binary.writeText(out, column.name());
      Binary.writeText(out, column.kind().name());
      out.writeLong(column.firstId());
      Binary.writeTexts(out, column.levels());
      if (!plain) {
        column.reading().write(out);
      }
    }
  }

  public static FeatureNames read(DataInput in) throws IOException {
    int version = Binary.requireVersion(in, VERSION, "feature names");
    long[] ids = Binary.readLongs(in);
    List<String> names = Binary.readTexts(in);
    Binary.require(ids.length == names.size());
    List<Column> columns = new ArrayList<>();
    for (int left = Binary.readLength(in); left > 0; left--) {
      String name = Binary.readText(in);
      String kind = Binary.readText(in);
      Binary.require(Arrays.stream(Column.Kind.values()).anyMatch(k -> k.name().equals(kind)));
      columns.add(
          new Column(
              name,
              Column.Kind.valueOf(kind),
              in.readLong(),
              Binary.readTexts(in),
              version == 1 ? Reading.PLAIN : Reading.read(in)));
    }
    return new FeatureNames(ids, names, columns, null);
  }

  /** Exact names begin with "=", folded ones with "~"; −1 stands for several features. */
  private Map<String, Long> index() {
    Map<String, Long> index = idByKey;
    if (index == null) {
      index = new HashMap<>();
      for (int k = 0; k < ids.length; k++) {
        index.merge('=' + names.get(k), ids[k], (a, b) -> -1L);
        index.merge('~' + Words.key(names.get(k)), ids[k], (a, b) -> -1L);
      }
      for (Map.Entry<Long, String> column : byPosition.entrySet()) {
        index.putIfAbsent('~' + column.getValue(), column.getKey());
      }
      idByKey = index;
    }
    return index;
  }
}
