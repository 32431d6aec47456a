package dev.lariat.data.load;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.data.store.IdRange;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A partition's ungrouped columns, and then its {@link Bundles}, read one at a time.
 *
 * @param keyed the bundles' columns under their keys
 */
record BundledColumns(Bundles bundles, ColumnSource ungrouped, ColumnSource keyed)
    implements ColumnSource {

  @Override
  public long columns() {
    return ungrouped.columns() + keyed.columns();
  }

  @Override
  public long entries() {
    return ungrouped.entries() + keyed.entries();
  }

  @Override
  public void forEach(Consumer<ColumnBlock> visitor) {
    ungrouped.forEach(visitor);
    List<ColumnBlock> open = new ArrayList<>();
    keyed.forEach(
        frame -> {
          for (int from = 0, to; from < frame.columns(); from = to) {
            if (!open.isEmpty() && frame.id(from) > Bundles.lastOfBundle(open.get(0).id(0))) {
              handOver(open, visitor);
            }
            to = IdRange.countUpTo(frame.ids(), Bundles.lastOfBundle(frame.id(from)));
            open.add(frame.select(IntStream.range(from, to).toArray()));
          }
        });
    if (!open.isEmpty()) {
      handOver(open, visitor);
    }
  }

  private void handOver(List<ColumnBlock> pieces, Consumer<ColumnBlock> visitor) {
    ColumnBlock bundle = bundles.unkeyed(ColumnBlock.merge(pieces));
    pieces.clear();
    visitor.accept(bundle);
  }

  @Override
  public ColumnBlock select(long[] ids) {
    long[] keys = Arrays.stream(ids).filter(bundles::grouped).map(bundles::key).sorted().toArray();
    long[] others = Arrays.stream(ids).filter(bundles::alone).toArray();
    return ColumnBlock.merge(
        List.of(ungrouped.select(others), bundles.unkeyed(keyed.select(keys))));
  }
}
