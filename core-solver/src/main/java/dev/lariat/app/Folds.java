package dev.lariat.app;

import dev.lariat.app.model.Labelled;
import dev.lariat.base.BadInputException;
import dev.lariat.base.Seeds;
import dev.lariat.data.read.text.Words;
import dev.lariat.objective.loss.Targets;
import java.util.Arrays;
import java.util.Locale;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows, shuffled within each class and dealt to the folds like cards: the folds' sizes differ
 * by at most 1, and so do their counts of each class. A row of weight 0 is in no fold. This is the
 * one place that knows which rows a fold holds.
 */
final class Folds {
  /** Keeps the deal apart from the solver's streams, whose steps are not negative. */
  private static final long STREAM = -0xF01D;

  private final Targets targets;

  private final int[] foldOfRow;

  /** The keys number the groups of rows that stay together; null if there are none. */
  Folds(LoadedJob job, int count, int @Nullable [] keys) {
    targets = job.problem().targets();
    foldOfRow = new int[targets.rows()];
    Arrays.fill(foldOfRow, -1);
    int[] rows = IntStream.range(0, targets.rows()).filter(i -> targets.weight(i) > 0).toArray();
    if (keys == null) {
      dealRows(job, count, rows);
    } else {
      dealGroups(job, count, rows, keys);
    }
  }

  /** Shuffles the groups, and gives each, the largest first, to the fold with the fewest rows. */
  private void dealGroups(LoadedJob job, int count, int[] rows, int[] keys) {
    int[] sizes = new int[Arrays.stream(keys).max().orElse(0) + 1];
    Arrays.stream(rows).forEach(row -> sizes[keys[row]]++);
    int[] groups = IntStream.range(0, sizes.length).filter(key -> sizes[key] > 0).toArray();
    if (groups.length < count) {
      throw new BadInputException(
          count
              + " folds need at least "
              + count
              + " different values of --fold-by, but there are "
              + groups.length);
    }
    Seeds.shuffle(groups, groups.length, Seeds.stream(job.settings().seed(), STREAM, 1));
    long[] order =
        IntStream.range(0, groups.length)
            .mapToLong(k -> (long) -sizes[groups[k]] << 32 | k)
            .sorted()
            .toArray();
    // Each entry is a fold's rows in the upper half, and its number in the lower.
    Queue<Long> loads = new PriorityQueue<>(LongStream.range(0, count).boxed().toList());
    int[] foldOfGroup = new int[sizes.length];
    for (long next : order) {
      int group = groups[(int) next];
      long lightest = loads.remove();
      foldOfGroup[group] = (int) lightest;
      loads.add(lightest + ((long) sizes[group] << 32));
    }
    int[] onlyFold = new int[job.classes().size()];
    Arrays.fill(onlyFold, -1);
    for (int row : rows) {
      foldOfRow[row] = foldOfGroup[keys[row]];
      if (onlyFold.length > 0) {
        int before = onlyFold[classOf(job, row)];
        onlyFold[classOf(job, row)] =
            before == -1 || before == foldOfRow[row] ? foldOfRow[row] : count;
      }
    }
    for (int k = 0; k < onlyFold.length; k++) {
      if (onlyFold[k] < count) {
        throw new BadInputException(
            "--fold-by puts every row of the class "
                + Words.quote(job.classes().get(k))
                + " in one fold, so that the others cannot learn it");
      }
    }
  }

  private static int classOf(LoadedJob job, int row) {
    return job.classes().isEmpty() ? 0 : Labelled.classOf(job.problem().targets(), row);
  }

  private void dealRows(LoadedJob job, int count, int[] rows) {
    int[] sizes = new int[Math.max(1, job.classes().size())];
    for (int row : rows) {
      sizes[classOf(job, row)]++;
    }
    // To leave one row out, it is enough that every class has another.
    int fewest = count == rows.length ? 2 : count;
    if (Arrays.stream(sizes).anyMatch(size -> size < fewest)) {
      throw tooFewRows(job, count, sizes, rows.length < targets.rows());
    }
    Seeds.shuffle(rows, rows.length, Seeds.stream(job.settings().seed(), STREAM, 0));
    int[] next = new int[sizes.length];
    for (int k = 1; k < sizes.length; k++) {
      next[k] = next[k - 1] + sizes[k - 1];
    }
    for (int row : rows) {
      foldOfRow[row] = next[classOf(job, row)]++ % count;
    }
  }

  /** Whether some fold holds rows with different labels. */
  boolean mixesLabels(int count) {
    double[] first = new double[count];
    Arrays.fill(first, Double.NaN);
    for (int row = 0; row < foldOfRow.length; row++) {
      int fold = foldOfRow[row];
      if (fold >= 0 && Double.isNaN(first[fold])) {
        first[fold] = targets.labels()[row];
      } else if (fold >= 0 && first[fold] != targets.labels()[row]) {
        return true;
      }
    }
    return false;
  }

  int[] heldOut(int fold) {
    return IntStream.range(0, foldOfRow.length).filter(row -> foldOfRow[row] == fold).toArray();
  }

  double[] trainingWeights(int fold) {
    double[] weights = new double[foldOfRow.length];
    Arrays.setAll(weights, row -> foldOfRow[row] == fold ? 0 : targets.weight(row));
    return weights;
  }

  private static BadInputException tooFewRows(
      LoadedJob job, int count, int[] sizes, boolean zeros) {
    String need = count + " folds need at least " + count + " rows";
    need += zeros ? " of positive weight" : "";
    int fewest = Arrays.stream(sizes).min().orElseThrow();
    String advice = fewest >= 2 ? "; use at most " + fewest + " folds" : "";
    if (job.classes().isEmpty()) {
      return new BadInputException(need + ", but the data has " + fewest + advice);
    }
    advice += fewest >= 2 ? ", or " + Arrays.stream(sizes).sum() + " to leave one row out" : "";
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
