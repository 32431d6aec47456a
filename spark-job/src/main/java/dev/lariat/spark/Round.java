package dev.lariat.spark;

import dev.lariat.engine.Reply;
import dev.lariat.engine.Step;
import java.io.Serializable;
import java.util.List;

/** One round, as the executors get it. */
record Round(Step<?> step, int rows, States before, States after)
    implements Jobs.Work<Summand<Round.Answer>> {
  /** A partition's reply, and how long its step took. */
  record Answer(Reply reply, long nanos) implements Serializable {}

  @Override
  public Summand<Answer> apply(int index, Envelope columns) {
    var state = before.read(index);
    long began = System.nanoTime();
    Step.Outcome<?> outcome = step.apply(columns.partition(index, rows), state);
    long nanos = System.nanoTime() - began;
    after.write(index, outcome.state());
    // A view would keep whole blocks alive in local mode, even once Spark has evicted them.
    Reply reply = outcome.reply() instanceof Reply.View view ? view.detached() : outcome.reply();
    return new Summand<>(new Answer(reply, nanos), List.copyOf(outcome.vectors()));
  }
}
