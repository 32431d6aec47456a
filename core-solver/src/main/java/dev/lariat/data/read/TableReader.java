package dev.lariat.data.read;

import java.io.Serializable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A table whose splits can be passed through {@link TableRows} under any plan of its columns. */
public interface TableReader extends Serializable {
  int splits();

  void read(int split, TablePlan plan, Consumer<RowBlock> sink, @Nullable Census census);
}
