package dev.lariat.engine;

import dev.lariat.base.matrix.ColumnSource;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One partition's columns, with a cache for what steps derive from them. */
public final class Partition implements Serializable {
  private static final long serialVersionUID = 1;

  private record Memo(Object key, Object value) {}

  private final int index;
  private final int rows;
  private final ColumnSource columns;
  private transient @Nullable Map<Class<?>, Memo> memos;

  public Partition(int index, int rows, ColumnSource columns) {
    this.index = index;
    this.rows = rows;
    this.columns = columns;
  }

  public int index() {
    return index;
  }

  public int rows() {
    return rows;
  }

  public ColumnSource columns() {
    return columns;
  }

  /**
   * The value of this type that was last made, if it was made for an equal key (arrays compare by
   * content), else a new one. The value must be immutable and follow from the columns and the key
   * alone: a task that runs elsewhere starts with an empty cache.
   */
  public <T> T memo(Class<T> type, Object key, Supplier<T> maker) {
    Memo memo = lookUp(type);
    if (memo == null || !Objects.deepEquals(memo.key(), key)) {
      memo = new Memo(key, maker.get());
      keep(type, memo);
    }
    return type.cast(memo.value());
  }

  /** The value of this type that was last made, for whatever key. */
  public <T> @Nullable T latest(Class<T> type) {
    Memo memo = lookUp(type);
    return memo == null ? null : type.cast(memo.value());
  }

  private synchronized @Nullable Memo lookUp(Class<?> type) {
    return memos == null ? null : memos.get(type);
  }

  private synchronized void keep(Class<?> type, Memo memo) {
    if (memos == null) {
      memos = new HashMap<>();
    }
    memos.put(type, memo);
  }
}
