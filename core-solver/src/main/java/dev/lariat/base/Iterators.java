package dev.lariat.base;

import java.util.Iterator;
import java.util.Queue;
import java.util.function.Function;

/** A stream's iterator reads ahead, which large pieces cannot afford. */
public final class Iterators {
  private Iterators() {}

  public static <T, R> Iterator<R> map(Iterator<T> source, Function<T, R> function) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return source.hasNext();
      }

      @Override
      public R next() {
        return function.apply(source.next());
      }
    };
  }

  /** Lets go of each element as it is handed over, so that the caller can free what it has used. */
  public static <T> Iterator<T> draining(Queue<T> queue) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return !queue.isEmpty();
      }

      @Override
      public T next() {
        return queue.remove();
      }
    };
  }
}
