package dev.lariat.spark;

import dev.lariat.base.Iterators;
import dev.lariat.base.matrix.RowVector;
import dev.lariat.spark.OrderedShuffle.Letter;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.rdd.RDD;

/**
 * A sum in two stages: the tasks' vectors are cut into ranges, and a task for each range adds them
 * up in order. The driver receives every place once, and the same bits as if it had done the
 * adding.
 */
record RangeSums<R>(Jobs.Work<Summand<R>> work, int length, int ranges) implements Serializable {
  /** A task's result rides along through one of the ranges. */
  private record Signed<R>(int task, R result) implements Serializable {}

  Summand.Totals<R> run(String name, RDD<Envelope> items) {
    List<Summand<List<Signed<R>>>> parts =
        new OrderedShuffle(items, ranges, this::send, this::receive).collect(name);
    List<double[]> sums = new ArrayList<>();
    long bytes = 0;
    for (int range = 0; range < ranges; range++) {
      Summand.Totals<?> part = Summand.add(List.of(parts.get(range)), size(range));
      for (int v = 0; v < part.sums().size(); v++) {
        if (v == sums.size()) {
          sums.add(new double[length]);
        }
        System.arraycopy(part.sums().get(v), 0, sums.get(v), start(range), size(range));
      }
      bytes += part.bytes();
    }
    List<R> results =
        parts.stream()
            .flatMap(part -> part.result().stream())
            .sorted(Comparator.comparingInt(Signed::task))
            .map(Signed::result)
            .toList();
    return new Summand.Totals<>(results, sums, bytes);
  }

  private int start(int range) {
    return (int) ((long) length * range / ranges);
  }

  private int size(int range) {
    return start(range + 1) - start(range);
  }

  private Iterator<Letter> send(int task, Envelope item) {
    Summand<R> whole = work.apply(task, item);
    int carrier = task % ranges;
    return Iterators.map(
        IntStream.range(0, ranges)
            .filter(range -> range == carrier || !whole.vectors().isEmpty())
            .iterator(),
        range ->
            new Letter(
                range,
                new Summand<>(
                    range == carrier ? List.of(new Signed<>(task, whole.result())) : List.of(),
                    whole.vectors().stream()
                        .map(vector -> vector.slice(start(range), start(range + 1)))
                        .toList())));
  }

  private Summand<List<Object>> receive(int range, Iterator<Object> slices) {
    List<double[]> sums = new ArrayList<>();
    List<Object> results = new ArrayList<>();
    while (slices.hasNext()) {
      Summand<?> slice = (Summand<?>) slices.next();
      slice.addTo(sums, size(range));
      results.addAll((List<?>) slice.result());
    }
    return new Summand<>(results, sums.stream().map(RowVector::of).toList());
  }
}
