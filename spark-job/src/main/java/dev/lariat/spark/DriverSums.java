package dev.lariat.spark;

import dev.lariat.base.matrix.RowVector;
import dev.lariat.spark.Round.Answer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.apache.spark.rdd.RDD;

/** A round in one stage: each partition's vectors go to the driver, which adds them up. */
final class DriverSums {
  private DriverSums() {}

  static Round.Totals run(String name, RDD<Envelope> columns, Round round, boolean byReference) {
    List<Answer> answers =
        byReference ? handOver(name, columns, round) : Jobs.run(name, columns, new Play(round));
    List<double[]> sums = new ArrayList<>();
    long bytes = 0;
    for (Answer answer : answers) {
      add(answer.vectors(), sums, round.rows());
      bytes += answer.vectors().stream().mapToLong(RowVector::bytes).sum();
    }
    return new Round.Totals(answers, sums, bytes);
  }

  /** Adds each vector to its sum, which starts from 0. */
  static void add(List<RowVector> vectors, List<double[]> sums, int rows) {
    for (int v = 0; v < vectors.size(); v++) {
      if (v == sums.size()) {
        sums.add(new double[rows]);
      }
      vectors.get(v).addTo(sums.get(v));
    }
  }

  private static List<Answer> handOver(String name, RDD<Envelope> columns, Round round) {
    Wire.check(round.step());
    var slots = new AtomicReferenceArray<Answer>(columns.getNumPartitions());
    Jobs.Work<Boolean> play =
        (index, item) -> {
          slots.set(index, round.play(index, item));
          return true;
        };
    try (var handle = new Handover<>(play)) {
      Jobs.run(name, columns, new Nearby(handle));
    }
    List<Answer> answers = new ArrayList<>();
    for (int index = 0; index < slots.length(); index++) {
      answers.add(slots.get(index));
    }
    return answers;
  }

  private record Play(Round round) implements Jobs.Work<Answer> {
    @Override
    public Answer apply(int index, Envelope columns) {
      return round.play(index, columns);
    }
  }

  private record Nearby(Handover<Jobs.Work<Boolean>> work) implements Jobs.Work<Boolean> {
    @Override
    public Boolean apply(int index, Envelope columns) {
      return work.get().apply(index, columns);
    }
  }
}
