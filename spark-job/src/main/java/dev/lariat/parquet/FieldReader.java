package dev.lariat.parquet;

import dev.lariat.data.read.Column;
import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.TablePlan;
import dev.lariat.data.read.TableRows;
import dev.lariat.data.read.text.Numbers;
import java.util.List;
import java.util.Objects;
import java.util.function.ObjLongConsumer;
import org.apache.parquet.io.api.Converter;

/** Passes one column's value in the current row on to the table's rules. */
final class FieldReader {
  private final TableRows rows;
  private final int position;
  private final Column column;
  private final double ticksPerSecond;
  private final ObjLongConsumer<String> keys;

  /** How many ids a vector has before those of the next column begin. */
  private final long room;

  /** {@code keys} hears of each key of a map by name, with its id. */
  FieldReader(
      TablePlan plan,
      int position,
      long ticksPerSecond,
      TableRows rows,
      ObjLongConsumer<String> keys) {
    this.rows = rows;
    this.ticksPerSecond = Math.max(1, ticksPerSecond);
    this.position = position;
    this.column = plan.columns().get(position);
    this.keys = keys;
    List<Column> all =
        plan.followsModel()
            ? Objects.requireNonNull(plan.options().model()).columns()
            : plan.columns();
    long first = column.firstId();
    this.room =
        column.kind() != Kind.VECTOR
            ? 0
            : all.stream()
                .mapToLong(other -> other.firstId() - first)
                .filter(gap -> gap > 0)
                .min()
                .orElse(1L << 61);
  }

  void read(Converter field) {
    if (field instanceof Leaf leaf) {
      if (rows.keeps(position)) {
        rows.keep(position, leaf.size() == 0 ? "" : leaf.text(0));
      }
      if (leaf.isRepeated()) {
        dense(leaf);
      } else if (column.kind() != Kind.IGNORED) {
        single(leaf);
      }
      return;
    }
    Branch branch = (Branch) field;
    if (branch.isNull()) {
      rows.missing(position, "null");
    } else if (column.kind() != Kind.VECTOR) {
      map(branch.leaf(0), branch.leaf(1));
    } else if (branch.leaves() == 1) {
      dense(branch.leaf(0));
    } else if (branch.leaf(0).size() == 1 && branch.leaf(0).whole(0) == 1) {
      dense(branch.leaf(3));
    } else {
      sparse(branch.leaf(1), branch.leaf(2), branch.leaf(3));
    }
  }

  /** The value of a folder {@code key=value}, which is empty for a null. */
  void folder(String value) {
    if (rows.keeps(position)) {
      rows.keep(position, value);
    }
    if (value.isEmpty()) {
      rows.missing(position, "null");
    } else if (column.kind() != Kind.IGNORED) {
      rows.string(position, value);
    }
  }

  void absent() {
    rows.absent(position);
  }

  private void single(Leaf leaf) {
    boolean word =
        column.kind() == Kind.CATEGORY
            || (column.kind() == Kind.LABEL && leaf.content() == Leaf.Content.TRUTH);
    if (leaf.size() == 0 || Double.isNaN(leaf.number(0))) {
      rows.missing(position, leaf.size() == 0 ? "null" : "NaN");
    } else if (word || !leaf.content().isNumber()) {
      rows.string(position, leaf.text(0));
    } else if (isUsable(leaf.number(0))) {
      rows.number(position, leaf.number(0) / ticksPerSecond);
    }
  }

  private void dense(Leaf values) {
    requireRoom(values.size());
    for (int k = 0; k < values.size(); k++) {
      entry(column.firstId() + k, values.number(k));
    }
  }

  private void sparse(Leaf size, Leaf indices, Leaf values) {
    if (size.size() != 1 || indices.size() != values.size()) {
      throw rows.fault(position, "the sparse vector lacks its size, or an index for each value");
    }
    requireRoom(size.whole(0));
    for (int k = 0; k < values.size(); k++) {
      if (indices.whole(k) < 0 || indices.whole(k) >= size.whole(0)) {
        throw rows.fault(
            position,
            "the index " + indices.whole(k) + " lies outside a vector of size " + size.whole(0));
      }
      entry(column.firstId() + indices.whole(k), values.number(k));
    }
  }

  private void map(Leaf names, Leaf values) {
    for (int k = 0; k < values.size(); k++) {
      long id = names.whole(k);
      if (column.kind() == Kind.MAP_BY_NAME) {
        id = FeatureNames.hashedId(names.text(k));
        keys.accept(names.text(k), id);
      } else if (id < 0) {
        throw rows.fault(
            position, "the key " + names.text(k) + " is not an id from 0 to " + Long.MAX_VALUE);
      }
      entry(id, values.number(k));
    }
  }

  private void requireRoom(long size) {
    if (size > room) {
      throw rows.fault(
          position, "the vector has " + size + " elements, but the model's had " + room);
    }
    rows.vectorSize(position, size);
  }

  private void entry(long id, double value) {
    if (isUsable(value)) {
      rows.feature(id, value);
    }
  }

  /** False for a missing value that the options allow; throws for any other that is unusable. */
  private boolean isUsable(double value) {
    if (Double.isNaN(value)) {
      rows.missing(position, "null or NaN");
      return false;
    }
    if (!Numbers.usable(value)) {
      throw rows.fault(position, Numbers.fault(Double.toString(value)));
    }
    return true;
  }
}
