package dev.lariat.solve.workingset.rows;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.solve.workingset.rows.ShardPass.LossSums;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the metric's blocks and families, and decides at each new working set how much of it to
 * renew.
 */
final class MetricKeeper {
  /** The most rounds that {@link #renew} takes. */
  static final int ROUNDS = 3;

  /**
   * The head has this many times the cube root of all entries, so that inverting its block costs
   * about as much as ten passes.
   */
  private static final double HEAD_PER_ROOT = 5;

  private static final int SMALLEST_HEAD = 256;

  /** Beyond this, the block and its inverse would not suit a driver of 1 GB. */
  private static final int LARGEST_HEAD = 3072;

  /** The head serves on until the loss has changed by this share, as a sign of other curvatures. */
  private static final double HEAD_DRIFT = 0.2;

  /** The same for the rest of the metric, while the steps have something to lose by a new one. */
  private static final double TAIL_DRIFT = 0.005;

  /**
   * Every row has at least this share of the mean curvature, as a loss may be straight there. A
   * lower floor lets rare columns overshoot, and a higher one slows the end.
   */
  private static final double FLOOR = 0.3;

  /** A head serves on while it lacks at most these shares of the wanted columns and entries. */
  private static final double LACKING_COLUMNS = 0.25;

  private static final double LACKING_ENTRIES = 0.03;

  /** With more head entries per row than this, the block is taken from a sample of the rows. */
  private static final double DENSE_ROW = 32;

  private static final double SAMPLED_ROWS_PER_COLUMN = 50;

  /**
   * Until the working set settles, a head of so many columns from so many rows does as well, and
   * needs no clusters.
   */
  private static final int ROUGH_HEAD = 1024;

  private static final int ROUGH_ROWS = 1 << 18;

  /** For a place in the head, the entries of a straggler count so many times. */
  private static final double SLOW_WEIGHT = 32;

  /** The metric for a working set, and whether it is as before on the columns that stayed. */
  record Renewal(BlockMetric metric, boolean same) {}

  /**
   * A working set, with the intercept as its last column.
   *
   * @param entries of each column
   * @param idle whether a column is there only because the last metric has it in a block or a
   *     family
   * @param live whether it is in the model, or is a violator that has just been admitted
   * @param slow whether it is one of the {@link Stragglers}
   * @param origins each column's former position, or −1
   */
  record Situation(
      double[] entries,
      boolean[] idle,
      boolean[] live,
      boolean[] slow,
      int[] origins,
      Penalty penalty,
      double lambda,
      double[] x,
      LossSums loss) {}

  /** When a part of the metric was made. */
  private record Stamp(double loss, double lambda) {}

  private final RowRounds rounds;
  private final Workers workers;
  private final FamilyKeeper families;
  private final int headSize;
  private final boolean quadratic;
  private final boolean ridge;
  private @Nullable BlockMetric metric;

  /** The near-copies in the last working set, if they were looked for. */
  private @Nullable List<int[]> known;

  /** Whether the head was made for a working set that had not settled. */
  private boolean rough;

  private Stamp headMade = new Stamp(0, 0);
  private Stamp tailMade = headMade;

  MetricKeeper(RowRounds rounds, boolean quadratic, boolean ridge, Workers workers) {
    this.rounds = rounds;
    this.workers = workers;
    this.families = new FamilyKeeper(rounds);
    this.quadratic = quadratic;
    this.ridge = ridge;
    double root = StrictMath.cbrt((double) rounds.census().entries());
    this.headSize = (int) Math.min(LARGEST_HEAD, Math.max(SMALLEST_HEAD, HEAD_PER_ROOT * root));
  }

  /** How many new stragglers a renewal can take into the head. */
  int stragglersWanted() {
    return headSize / 4;
  }

  /** The positions of the blocks' and the families' columns, ascending. They must stay. */
  int[] coupled() {
    if (metric == null) {
      return new int[0];
    }
    BitSet coupled = new BitSet();
    Arrays.stream(metric.coupled()).forEach(coupled::set);
    Arrays.stream(families.found().members()).forEach(coupled::set);
    return coupled.stream().toArray();
  }

  /**
   * Once the working set has {@code settled}, an unchanged metric is worth more than a fresh one,
   * unless new stragglers are to join the head.
   */
  Renewal renew(Situation now, boolean settled, boolean straggling) {
    BlockMetric old = metric;
    metric = null;
    int[] positions = new int[old == null ? 0 : old.diagonal().length];
    for (int j = 0; old != null && j < now.origins().length; j++) {
      if (now.origins()[j] >= 0) {
        positions[now.origins()[j]] = j;
      }
    }
    boolean newFamilies = families.follow(now, positions, headSize);
    boolean same = Arrays.equals(now.origins(), IntStream.range(0, positions.length).toArray());
    List<int[]> copies = settled ? nearCopies(now, same) : List.of();
    known = settled ? copies : null;
    boolean hasty = !settled && rounds.census().rows() > ROUGH_ROWS;
    int[] wanted = chooseHead(now, copies, hasty ? Math.min(headSize, ROUGH_HEAD) : headSize);
    List<int[]> live =
        copies.stream()
            .map(own -> Arrays.stream(own).filter(j -> now.live()[j]).toArray())
            .filter(own -> own.length > 1)
            .toList();
    HeadBlock head =
        old == null || drifted(headMade, now, HEAD_DRIFT) ? null : old.head().moved(positions);
    int[] needed = settled ? Arrays.stream(wanted).filter(j -> now.live()[j]).toArray() : wanted;
    if (head != null && ((settled && rough) || straggling || !serves(head, needed, live, now))) {
      head = null;
    }
    rough = head == null ? hasty : rough;
    if (old != null
        && head != null
        && settled
        && !newFamilies
        && !drifted(tailMade, now, TAIL_DRIFT)) {
      SmallBlocks clusters = old.clusters().moved(positions);
      if (apart(clusters, head, live) == 0) {
        metric =
            new BlockMetric(
                head, clusters, extended(old.diagonal(), now), old.flats().moved(positions));
        return new Renewal(metric, true);
      }
    }
    old = null;
    metric = build(now, head, head == null ? wanted : head.columns(), copies);
    return new Renewal(metric, false);
  }

  private List<int[]> nearCopies(Situation now, boolean sameColumns) {
    if (known != null && sameColumns) {
      return known;
    }
    return now.x().length <= headSize
        ? List.of()
        : NearCopies.find(rounds.firstRows(), now.entries());
  }

  /** How many of these groups of near-copies lie neither in the head nor in one cluster. */
  private static long apart(SmallBlocks clusters, HeadBlock head, List<int[]> copies) {
    Int2IntOpenHashMap clusterOf = new Int2IntOpenHashMap();
    for (int[] members : clusters.members()) {
      Arrays.stream(members).forEach(j -> clusterOf.put(j, members[0]));
    }
    return copies.stream()
        .filter(own -> !head.has(own[0]))
        .filter(
            own ->
                Arrays.stream(own).map(j -> clusterOf.getOrDefault(j, j)).distinct().count()
                    == own.length)
        .count();
  }

  private static boolean straddles(HeadBlock head, int[] copies) {
    return Arrays.stream(copies).anyMatch(head::has) && !Arrays.stream(copies).allMatch(head::has);
  }

  private boolean drifted(Stamp made, Situation now, double share) {
    return (ridge && Math.abs(Math.log(now.lambda() / made.lambda())) > Math.log(2))
        || (!quadratic && !(Math.abs(now.loss().value() - made.loss()) <= share * made.loss()));
  }

  /** The old diagonal, and the present curvature of the new columns. */
  private double[] extended(double[] old, Situation now) {
    int[] origins = now.origins();
    double[] fresh =
        Arrays.stream(origins).allMatch(origin -> origin >= 0)
            ? new double[origins.length]
            : diagonal(
                rounds.hessian(
                    new HessianRequest(now.x(), floor(now.loss()), new int[0][], new int[0], 1)),
                now.penalty());
    Arrays.setAll(fresh, j -> origins[j] < 0 ? fresh[j] : old[origins[j]]);
    return fresh;
  }

  private BlockMetric build(
      Situation now, @Nullable HeadBlock kept, int[] head, List<int[]> found) {
    List<int[]> clusters =
        found.stream()
            .map(own -> Arrays.stream(own).filter(j -> Arrays.binarySearch(head, j) < 0).toArray())
            .filter(own -> own.length > 1)
            .toList();
    double rows = (double) rounds.census().rows();
    double perRow = Vectors.sum(Vectors.pick(now.entries(), head)) / rows;
    double share =
        Math.min(1, Math.max(DENSE_ROW / perRow, SAMPLED_ROWS_PER_COLUMN * head.length / rows));
    share = rough ? Math.min(share, ROUGH_ROWS / rows) : share;
    HessianRequest request =
        new HessianRequest(
            now.x(),
            floor(now.loss()),
            clusters.toArray(new int[0][]),
            kept == null ? Vectors.sortedBy(head, j -> -now.entries()[j]) : new int[0],
            share);
    double[] sums = rounds.hessian(request);
    double[] diagonal = diagonal(sums, now.penalty());
    tailMade = new Stamp(now.loss().value(), now.lambda());
    headMade = kept == null ? tailMade : headMade;
    HeadBlock block =
        kept != null
            ? kept
            : HeadBlock.of(request, sums, now.entries(), diagonal, now.penalty()::l2, workers);
    SmallBlocks small =
        SmallBlocks.of(clusters, sums, request.clustersOrigin(), diagonal, 1 + BlockMetric.RIDGE);
    return new BlockMetric(
        block,
        small,
        diagonal,
        FamilyMetric.of(families.found(), block, small, diagonal, now.penalty()));
  }

  private static double floor(LossSums loss) {
    // Where the loss is straight, slope² / value is the curvature of a parabola that bounds it.
    double secant = loss.value() > 0 ? loss.slopeSize() * loss.slopeSize() / (2 * loss.value()) : 0;
    return FLOOR * Math.max(loss.curvature(), secant);
  }

  /** A column with no curvature at all has no gradient either, so any number will do for it. */
  private static double[] diagonal(double[] sums, Penalty penalty) {
    double[] diagonal = new double[penalty.size()];
    Arrays.setAll(diagonal, j -> sums[j] + penalty.l2(j) > 0 ? sums[j] + penalty.l2(j) : 1);
    return diagonal;
  }

  /** The free columns first, and then those with the most entries, with their near-copies. */
  private int[] chooseHead(Situation now, List<int[]> clusters, int size) {
    long rows = rounds.census().rows();
    double[] ranks = new double[now.entries().length];
    Arrays.setAll(
        ranks, j -> Math.min((double) rows, now.entries()[j] * (now.slow()[j] ? SLOW_WEIGHT : 1)));
    for (int[] cluster : clusters) {
      double most = Vectors.largestSize(Vectors.pick(ranks, cluster));
      Arrays.stream(cluster).forEach(j -> ranks[j] = most);
    }
    long[] keys =
        IntStream.range(0, ranks.length)
            .filter(j -> !now.idle()[j])
            .mapToLong(
                j ->
                    (long)
                                Float.floatToIntBits(
                                    (float) (ranks[j] + (now.penalty().free(j) ? rows : 0)))
                            << 32
                        | j)
            .sorted()
            .toArray();
    int from = Math.max(0, keys.length - size);
    // Near-copies have one rank, so a tie at the edge stays out whole, unless it is a large one.
    int edge = from;
    while (from > 0 && edge < keys.length && keys[edge] >> 32 == keys[from - 1] >> 32) {
      edge++;
    }
    return Arrays.stream(keys, edge - from < size / 8 ? edge : from, keys.length)
        .mapToInt(key -> (int) key)
        .sorted()
        .toArray();
  }

  /**
   * Whether the old head lacks few of the wanted columns, hardly any of their entries, and no
   * near-copy of its own.
   */
  private static boolean serves(HeadBlock head, int[] wanted, List<int[]> copies, Situation now) {
    int[] lacking = Arrays.stream(wanted).filter(j -> !head.has(j)).toArray();
    return copies.stream().noneMatch(own -> straddles(head, own))
        && lacking.length <= wanted.length * LACKING_COLUMNS
        && Vectors.sum(Vectors.pick(now.entries(), lacking))
            <= LACKING_ENTRIES * Vectors.sum(Vectors.pick(now.entries(), wanted));
  }
}
