package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.data.load.Labelling;
import dev.lariat.data.load.RowShard;
import dev.lariat.engine.OrderedSum;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Spread;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.workingset.rows.ShardPass.GapSums;
import dev.lariat.solve.workingset.rows.ShardPass.LossSums;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/**
 * The data as the driver sees it: each method is one round over all rows. Vectors follow the order
 * of the chosen columns, with the intercept last.
 */
final class RowRounds implements AutoCloseable {
  private static final AtomicLong TOKENS = new AtomicLong();
  private static final double TINY = 0x1p-400;

  /** The mean loss at some coefficients. */
  record Evaluation(LossSums sums, double[] gradient) {
    double value() {
      return sums.value();
    }
  }

  /** What a task does in a round: it adds to the vector, which starts as 0. */
  private interface Work<M, R> extends Serializable {
    R run(ShardPass pass, M message, double[] vector);
  }

  private record Timed<R>(R result, long nanos) implements Serializable {}

  private record Summed<R>(List<R> results, double[] vector) {}

  private record GapMessage(double[] model, DualRecipe dual) implements Serializable {}

  private final Run run;
  private final Spread<RowShard> shards;
  private final RowCensus census;
  private ShardProblem problem;
  private long unsentBytes;

  RowRounds(Run run, Spread<RowShard> shards, Labelling labelling) {
    Loss loss = run.problem().loss();
    this.run = run;
    this.shards = shards;
    this.census = RowCensus.of(shards, labelling, loss, run.problem().intercept());
    this.problem =
        new ShardProblem(
            TOKENS.incrementAndGet(), loss, labelling, census.totalWeight(), share(new long[0]));
  }

  RowCensus census() {
    return census;
  }

  /** From the next round on, vectors are over these columns. */
  void choose(Candidates columns) {
    long[] ids = columns.ids();
    run.settings().requireRoomFor(ids.length, Tiles.bytes(columns));
    problem.choice().close();
    problem = problem.with(share(ids));
  }

  private Shared<ColumnChoice> share(long[] ids) {
    unsentBytes += (long) Long.BYTES * ids.length;
    return shards.share(
        new ColumnChoice(
            TOKENS.incrementAndGet(), ids, census.centres(), run.problem().intercept()));
  }

  Evaluation evaluate(String phase, double[] x) {
    Summed<LossSums> sum = sum(phase, x, bytes(x), x.length, ShardPass::gradient);
    return new Evaluation(
        sum.results().stream().reduce(LossSums.ZERO, LossSums::plus), sum.vector());
  }

  double[] hessian(HessianRequest request) {
    return sum(
            request.head().length == 0 ? "diagonal" : "gram",
            request,
            request.bytes(),
            request.length(),
            (pass, message, sums) -> {
              pass.hessian(message, sums);
              return true;
            })
        .vector();
  }

  /** The hashes of {@link NearCopies}, counted from places that are spread evenly over the rows. */
  int[][] firstRows() {
    ShardProblem known = problem;
    int count = shards.count();
    return run.round(
        "cluster",
        name -> {
          long began = System.nanoTime();
          int[][] all =
              shards.collect(name, (index, shard) -> firstRows(known, shard, index, count)).stream()
                  .flatMap(Arrays::stream)
                  .toArray(int[][]::new);
          long bytes = (long) Integer.BYTES * all.length * all[0].length;
          return new Run.Measured<>(all, sent(0), bytes, (System.nanoTime() - began) / 1e9);
        });
  }

  private static int[][] firstRows(ShardProblem problem, RowShard shard, int index, int count) {
    ColumnChoice choice = problem.choice().get();
    Tiles tiles = problem.tiles(shard);
    return IntStream.range(0, NearCopies.HASHES)
        .filter(hash -> hash * count / NearCopies.HASHES == index)
        .map(hash -> hash * count % NearCopies.HASHES * tiles.bands().length / NearCopies.HASHES)
        .mapToObj(from -> NearCopies.firstRows(tiles, from, choice.size()))
        .toArray(int[][]::new);
  }

  /** Searches one row in 2 to the power {@code shift}. They meet in one task. */
  Families families(int shift) {
    ShardProblem known = problem;
    return run.round(
        "families",
        name -> {
          long began = System.nanoTime();
          Families found =
              shards
                  .<ShardSample, Families>reduce(
                      name,
                      1,
                      (index, shard) ->
                          List.of(new Spread.Letter<>(0, ShardSample.of(known.tiles(shard), shift)))
                              .iterator(),
                      (target, samples) -> FamilySearch.find(samples, known.choice().get().size()))
                  .get(0);
          return new Run.Measured<>(
              found, sent(0), found.bytes(), (System.nanoTime() - began) / 1e9);
        });
  }

  double[] hessianProduct(double[] x, double[] direction) {
    return sum(
            "project",
            new double[][] {x, direction},
            2 * bytes(x),
            x.length,
            (pass, both, product) -> {
              pass.hessianProduct(both[0], both[1], product);
              return true;
            })
        .vector();
  }

  GapSums gap(double[] model, DualRecipe dual, double scale) {
    return this.<GapMessage, GapSums>sum(
            "gap",
            new GapMessage(model, dual),
            bytes(model) + dual.bytes(),
            0,
            (pass, message, none) -> pass.gap(message.model(), message.dual(), scale))
        .results()
        .stream()
        .reduce(GapSums.ZERO, GapSums::plus);
  }

  /** Offers at most about {@code wanted} columns beside the needed ones. */
  RowScan.Result scan(
      DualRecipe dual, PenaltyShape shape, double lambda, Coefficients model, long wanted) {
    return scan("scan", dual, shape, lambda, model, wanted);
  }

  /** The λ at which θ just meets every constraint. */
  double zeroingFactor(DualRecipe dual, PenaltyShape shape) {
    // At a λ below any gradient, no column is passed over.
    return TINY * scan("lambda-max", dual, shape, TINY, Coefficients.NONE, 0).zeroingFactor();
  }

  private RowScan.Result scan(
      String phase,
      DualRecipe dual,
      PenaltyShape shape,
      double lambda,
      Coefficients model,
      long wanted) {
    int ranges = census.cuts().length + 1;
    // Violators are rarely spread evenly, so each range may supply four times its share.
    long quota = (long) Math.ceil((double) wanted * Math.min(4, ranges) / ranges);
    run.countScan();
    try (Shared<DualRecipe> point = shards.share(dual);
        Shared<PenaltyShape> penalty = shards.share(shape);
        Shared<Coefficients> nonzero = shards.share(model)) {
      RowScan scan =
          new RowScan(
              problem,
              point,
              penalty,
              lambda,
              nonzero,
              census.cuts(),
              census.weightedRows(),
              quota,
              lambda == TINY);
      return run.round(
          phase,
          name -> {
            long began = System.nanoTime();
            RowScan.Result result = RowScan.Result.join(shards.reduce(name, ranges, scan, scan));
            return new Run.Measured<>(
                result,
                sent(dual.bytes() + model.bytes()),
                result.candidates().bytes(),
                (System.nanoTime() - began) / 1e9);
          });
    }
  }

  /** Brings a·x + b of every row to the driver, without offsets. */
  double[] scores(Coefficients model, double intercept) {
    Centres centres = census.centres();
    try (Shared<Coefficients> shared = shards.share(model)) {
      return shards
          .collect("scores", (index, shard) -> scores(shard, centres, shared.get(), intercept))
          .stream()
          .flatMapToDouble(Arrays::stream)
          .toArray();
    }
  }

  private static double[] scores(
      RowShard shard, Centres centres, Coefficients x, double intercept) {
    double[] scores = new double[shard.rows()];
    Arrays.fill(scores, intercept);
    centres.forEachChosen(shard, x.ids(), (block, j, k) -> block.addTo(j, x.values()[k], scores));
    return scores;
  }

  private <M extends Serializable, R extends Serializable> Summed<R> sum(
      String phase, M message, long bytes, int length, Work<M, R> work) {
    ShardProblem known = problem;
    try (Shared<M> shared = shards.share(message)) {
      return run.round(
          phase,
          name -> {
            OrderedSum.Total<Timed<R>> total =
                shards.sum(name, length, new Task<>(known, shared, length, work));
            long slowest = total.results().stream().mapToLong(Timed::nanos).max().orElse(0);
            List<R> results = total.results().stream().map(Timed::result).toList();
            return new Run.Measured<>(
                new Summed<>(results, total.vector()), sent(bytes), total.bytes(), slowest / 1e9);
          });
    }
  }

  private record Task<M extends Serializable, R>(
      ShardProblem problem, Shared<M> message, int length, Work<M, R> work)
      implements Spread.Visitor<RowShard, OrderedSum.Term<Timed<R>>> {
    @Override
    public OrderedSum.Term<Timed<R>> visit(int index, RowShard shard) {
      long began = System.nanoTime();
      double[] vector = new double[length];
      R result = work.run(problem.pass(shard), message.get(), vector);
      return new OrderedSum.Term<>(new Timed<>(result, System.nanoTime() - began), vector);
    }
  }

  private long sent(long bytes) {
    long all = bytes + unsentBytes;
    unsentBytes = 0;
    return all;
  }

  private static long bytes(double[] vector) {
    return (long) Double.BYTES * vector.length;
  }

  @Override
  public void close() {
    problem.choice().close();
  }
}
