package dev.lariat.data.store;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.storage.Storage;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a part by ranges and lists of ids. Keeps the index; several threads may share it. */
public final class PartFile implements Serializable {
  private static final long serialVersionUID = 1;

  private final Storage storage;
  private final Part part;
  private transient volatile @Nullable List<Frame> index;

  public PartFile(Storage storage, Part part) {
    this.storage = storage;
    this.part = part;
  }

  /** The columns before a cut: the last one's id, how many they are, and their entries. */
  record Cut(long lastId, long columns, long entries) {}

  public Part part() {
    return part;
  }

  /** The frames that may hold ids of the range. */
  public List<Frame> frames(IdRange range) {
    List<Frame> frames = index();
    int from = firstReaching(frames, range.after());
    if (from < frames.size() && frames.get(from).lastId() == range.after()) {
      from++;
    }
    int to = from;
    while (to < frames.size() && frames.get(to).firstId() <= range.last()) {
      to++;
    }
    return frames.subList(from, to);
  }

  /** Hands over the range's columns, a frame at a time. A block is void after its call. */
  public void forEach(IdRange range, Consumer<ColumnBlock> visitor) {
    try (PartReader reader = new PartReader(storage, part)) {
      for (Frame frame : frames(range)) {
        FrameHead head = reader.head(frame);
        int from = range.from(head.ids());
        int to = range.to(head.ids());
        if (to - from == frame.columns()) {
          visitor.accept(reader.all(frame, head));
        } else if (from < to) {
          visitor.accept(reader.some(frame, head, IntStream.range(from, to).toArray()));
        }
      }
    }
  }

  /** Hands over each frame's ids and starts, without reading its entries. */
  public void forEachOutline(IdRange range, BiConsumer<long[], int[]> visitor) {
    try (PartReader reader = new PartReader(storage, part)) {
      for (Frame frame : frames(range)) {
        FrameHead head = reader.head(frame);
        visitor.accept(head.ids(), head.starts());
      }
    }
  }

  /** Hands over copies of the columns with the ascending ids, in blocks. */
  void select(long[] ids, Consumer<ColumnBlock> visitor) {
    try (PartReader reader = new PartReader(storage, part)) {
      for (Frame frame : index()) {
        IdRange span = new IdRange(frame.firstId() - 1, frame.lastId());
        long[] wanted = Arrays.copyOfRange(ids, span.from(ids), span.to(ids));
        if (wanted.length > 0) {
          FrameHead head = reader.head(frame);
          int[] positions =
              Arrays.stream(SortedIds.positions(wanted, head.ids())).filter(j -> j >= 0).toArray();
          visitor.accept(reader.some(frame, head, positions));
        }
      }
    }
  }

  /** The cut after the column that holds this part's entry number {@code entry}, from 0. */
  Cut cutAfter(long entry) {
    long columns = 0;
    long entries = 0;
    for (Frame frame : index()) {
      if (entry < entries + frame.entries()) {
        try (PartReader reader = new PartReader(storage, part)) {
          FrameHead head = reader.head(frame);
          int found = Arrays.binarySearch(head.starts(), (int) (entry - entries));
          int j = found < 0 ? -found - 2 : found;
          return new Cut(head.ids()[j], columns + j + 1, entries + head.starts()[j + 1]);
        }
      }
      columns += frame.columns();
      entries += frame.entries();
    }
    throw new IndexOutOfBoundsException(entry);
  }

  private List<Frame> index() {
    List<Frame> frames = index;
    if (frames == null) {
      try (PartReader reader = new PartReader(storage, part)) {
        frames = reader.index();
      }
      index = frames;
    }
    return frames;
  }

  private static int firstReaching(List<Frame> frames, long id) {
    int low = 0;
    int high = frames.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (frames.get(middle).lastId() < id) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
