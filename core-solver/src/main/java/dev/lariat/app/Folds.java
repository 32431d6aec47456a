package dev.lariat.app;

import dev.lariat.base.BadInputException;
import dev.lariat.base.Seeds;
import dev.lariat.objective.loss.Targets;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The rows, shuffled within each class and dealt to the folds like cards: the folds' sizes differ
 * by at most 1, and so do their counts of each class. A row of weight 0 is in no fold.
 */
final class Folds {
  /** Keeps the deal apart from the solver's streams, whose steps are not negative. */
  private static final long STREAM = -0xF01D;

  private final Targets targets;
  private final int count;
  private final int[] foldOfRow;

  Folds(Job job, int count) {
    this.count = count;
    targets = job.problem().targets();
    foldOfRow = new int[targets.rows()];
    Arrays.fill(foldOfRow, -1);
    int[] rows = IntStream.range(0, targets.rows()).filter(i -> targets.weight(i) > 0).toArray();
    int[] sizes = new int[Math.max(1, job.classes().size())];
    for (int row : rows) {
      sizes[job.classOf(row)]++;
    }
    if (Arrays.stream(sizes).anyMatch(size -> size < count)) {
      throw tooFewRows(job, count, sizes, rows.length < targets.rows());
    }
    Seeds.shuffle(rows, rows.length, Seeds.stream(job.settings().seed(), STREAM, 0));
    int[] next = new int[sizes.length];
    for (int k = 1; k < sizes.length; k++) {
      next[k] = next[k - 1] + sizes[k - 1];
    }
    for (int row : rows) {
      foldOfRow[row] = next[job.classOf(row)]++ % count;
    }
  }

  int[] heldOut(int fold) {
    return IntStream.range(0, foldOfRow.length).filter(row -> foldOfRow[row] == fold).toArray();
  }

  double[] trainingWeights(int fold) {
    double[] weights = new double[foldOfRow.length];
    Arrays.setAll(weights, row -> foldOfRow[row] == fold ? 0 : targets.weight(row));
    return weights;
  }

  /** Each fold's share of the total weight. */
  double[] shares() {
    double unit = targets.largestWeight();
    double[] weights = new double[count];
    for (int row = 0; row < foldOfRow.length; row++) {
      if (foldOfRow[row] >= 0) {
        weights[foldOfRow[row]] += targets.weight(row) / unit;
      }
    }
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }

  private static BadInputException tooFewRows(Job job, int count, int[] sizes, boolean zeros) {
    String need = count + " folds need at least " + count + " rows";
    need += zeros ? " of positive weight" : "";
    int fewest = Arrays.stream(sizes).min().orElseThrow();
    String advice = fewest >= 2 ? "; use at most " + fewest + " folds" : "";
    if (job.classes().isEmpty()) {
      return new BadInputException(need + ", but the data has " + fewest + advice);
    }
    boolean listAll = sizes.length <= 10;
    String counts =
        IntStream.range(0, sizes.length)
            .filter(k -> listAll || sizes[k] < count)
            .limit(10)
            .mapToObj(
                k -> String.format(Locale.ROOT, "'%s' has %d", job.classes().get(k), sizes[k]))
            .collect(Collectors.joining(", "));
    long unlisted = Arrays.stream(sizes).filter(size -> size < count).count() - 10;
    String more = unlisted > 0 ? ", and " + unlisted + " more classes have too few" : "";
    return new BadInputException(need + " of each class, but " + counts + more + advice);
  }
}
