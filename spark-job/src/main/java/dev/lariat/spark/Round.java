package dev.lariat.spark;

import dev.lariat.base.matrix.RowVector;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Step;
import java.io.Serializable;
import java.util.List;

/** One round, as the executors get it. */
record Round(Step<?> step, int rows, States before, States after) implements Serializable {
  /** What a partition gives back, and how long its step took. */
  record Answer(Reply reply, long nanos, List<RowVector> vectors) implements Serializable {
    Answer withoutVectors() {
      return new Answer(reply, nanos, List.of());
    }
  }

  /**
   * A round's result on the driver.
   *
   * @param vectorBytes how much of the row vectors reached the driver
   */
  record Totals(List<Answer> answers, List<double[]> sums, long vectorBytes) {}

  Answer play(int index, Envelope columns) {
    var state = before.read(index);
    long began = System.nanoTime();
    Step.Outcome<?> outcome = step.apply(columns.partition(index, rows), state);
    long nanos = System.nanoTime() - began;
    after.write(index, outcome.state());
    // A view would keep whole blocks alive in local mode, even once Spark has evicted them.
    Reply reply = outcome.reply() instanceof Reply.View view ? view.detached() : outcome.reply();
    return new Answer(reply, nanos, List.copyOf(outcome.vectors()));
  }
}
