package dev.lariat.app.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An evenly spaced sample of a stream of unknown length, with its first and its last item. */
final class Thinned<T> implements Consumer<T> {
  private final int most;
  private List<T> kept = new ArrayList<>();
  private long seen;
  private long stride = 1;
  private @Nullable T last;

  Thinned(int most) {
    this.most = most;
  }

  static <T> List<T> of(List<T> items, int most) {
    Thinned<T> thinned = new Thinned<>(most);
    items.forEach(thinned);
    return thinned.items();
  }

  @Override
  public void accept(T item) {
    last = item;
    if (seen++ % stride == 0) {
      kept.add(item);
    }
    if (kept.size() >= most) {
      List<T> half = new ArrayList<>();
      for (int k = 0; k < kept.size(); k += 2) {
        half.add(kept.get(k));
      }
      kept = half;
      stride *= 2;
    }
  }

  List<T> items() {
    List<T> items = new ArrayList<>(kept);
    if (last != null && (seen - 1) % stride != 0) {
      items.add(last);
    }
    return items;
  }

  boolean complete() {
    return stride == 1;
  }
}
