package dev.lariat.solve.svm;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ResidentColumns;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.engine.ThreadPartitions;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.solve.common.Run;
import java.util.List;

/** The data with examples as the partitioned columns, and what their steps read besides. */
record DualData(
    Features features, Partitions examples, Shared<RowTerms> rows, Shared<Regulariser> regulariser)
    implements AutoCloseable {

  /** The most rounds that {@link #of} takes. */
  static final int ROUNDS = 2;

  /**
   * Transposes the run's columns.
   *
   * @param mayGather whether data within the gather limit becomes one partition on the driver,
   *     which spares the shuffle
   */
  static DualData of(Run run, MeanLoss loss, boolean mayGather) {
    RowTerms rows = RowTerms.of(run.problem(), loss.weights());
    Features features = Features.survey(run, loss);
    long bytes = 12 * features.entries() + 64L * rows.shares().length;
    Partitions examples =
        mayGather && bytes <= run.settings().gatherLimit() && features.entries() < 1 << 29
            ? gathered(run, features, rows)
            : shuffled(run.partitions(), features, rows);
    return new DualData(
        features,
        examples,
        examples.share(rows),
        examples.share(features.regulariser(run.problem().penalty())));
  }

  @Override
  public void close() {
    examples.close();
    rows.close();
    regulariser.close();
  }

  private static Partitions shuffled(Partitions columns, Features features, RowTerms rows) {
    try (Shared<double[]> scales = columns.share(features.scales());
        Shared<double[]> shifts = columns.share(features.shifts());
        Shared<int[]> kept = columns.share(rows.examples());
        Shared<int[]> homes = columns.share(rows.homes(columns.count()))) {
      return columns.redistribute(
          "transpose",
          features.count() + 1,
          new ExampleTransposer(features.firsts(), scales, shifts, kept, homes, columns.count()));
    }
  }

  private static Partitions gathered(Run run, Features features, RowTerms rows) {
    Step<Reply.Columns> send =
        (partition, state) ->
            new Step.Outcome<>(state, new Reply.Columns(partition.columns().whole()));
    List<ColumnBlock> blocks = run.exchange("gather", send).each(Reply.Columns::block);
    ExampleTransposer transposer =
        new ExampleTransposer(
            features.firsts(),
            new Shared.Inline<>(features.scales()),
            new Shared.Inline<>(features.shifts()),
            new Shared.Inline<>(rows.examples()),
            new Shared.Inline<>(rows.homes(1)),
            1);
    ColumnBlock examples = transposer.transpose(new ResidentColumns(blocks), 0).compact();
    return new ThreadPartitions(
        List.of(new ResidentColumns(examples)), features.count() + 1, Workers.SERIAL);
  }
}
