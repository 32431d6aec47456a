package dev.lariat.spark;

import dev.lariat.base.Iterators;
import dev.lariat.base.matrix.RowVector;
import dev.lariat.spark.OrderedShuffle.Letter;
import dev.lariat.spark.Round.Answer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.rdd.RDD;

/**
 * A round in two stages: the partitions' vectors are cut into ranges of rows, and a task for each
 * range adds them up in partition order. The driver receives every row once, and the same bits as
 * if it had done the adding.
 */
record RangeSums(Round round, int ranges) implements Serializable {
  private record Slices(List<RowVector> vectors) implements Serializable {}

  /** A partition's reply rides along through one of the ranges. */
  private record Signed(int partition, Answer answer) implements Serializable {}

  private record Range(List<RowVector> sums, List<Signed> answers) implements Serializable {}

  Round.Totals run(String name, RDD<Envelope> columns) {
    OrderedShuffle shuffle = new OrderedShuffle(columns, ranges, this::send, this::receive);
    List<Range> results;
    try {
      results = Jobs.run(name, shuffle.received(), (index, range) -> range.<Range>open());
    } finally {
      shuffle.discard();
    }
    List<double[]> sums = new ArrayList<>();
    long bytes = 0;
    for (int range = 0; range < ranges; range++) {
      List<double[]> part = new ArrayList<>();
      DriverSums.add(results.get(range).sums(), part, start(range + 1) - start(range));
      for (int v = 0; v < part.size(); v++) {
        if (v == sums.size()) {
          sums.add(new double[round.rows()]);
        }
        System.arraycopy(part.get(v), 0, sums.get(v), start(range), part.get(v).length);
        bytes += results.get(range).sums().get(v).bytes();
      }
    }
    List<Answer> answers =
        results.stream()
            .flatMap(range -> range.answers().stream())
            .sorted(Comparator.comparingInt(Signed::partition))
            .map(Signed::answer)
            .toList();
    return new Round.Totals(answers, sums, bytes);
  }

  private int start(int range) {
    return (int) ((long) round.rows() * range / ranges);
  }

  private Iterator<Letter> send(int partition, Envelope columns) {
    Answer answer = round.play(partition, columns);
    int slices = answer.vectors().isEmpty() ? 0 : ranges;
    return Iterators.map(
        IntStream.rangeClosed(0, slices).iterator(),
        range ->
            range < slices
                ? new Letter(range, slice(answer.vectors(), range))
                : new Letter(partition % ranges, new Signed(partition, answer.withoutVectors())));
  }

  private Slices slice(List<RowVector> vectors, int range) {
    return new Slices(
        vectors.stream().map(vector -> vector.slice(start(range), start(range + 1))).toList());
  }

  private Range receive(int range, Iterator<Object> contents) {
    List<double[]> sums = new ArrayList<>();
    List<Signed> answers = new ArrayList<>();
    while (contents.hasNext()) {
      Object content = contents.next();
      if (content instanceof Slices slices) {
        DriverSums.add(slices.vectors(), sums, start(range + 1) - start(range));
      } else {
        answers.add((Signed) content);
      }
    }
    return new Range(sums.stream().map(RowVector::of).toList(), answers);
  }
}
