package dev.lariat.data.read;

import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.text.Words;
import dev.lariat.engine.Engine;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds each column's weighted mean over the rows that have a value, for {@code --missing mean}.
 */
final class Means {
  /** Per column of numbers: Σ weight × value, and the weight and number of rows without a value. */
  private static final class Sums implements Serializable {
    private static final long serialVersionUID = 1;

    final double[] values;
    final double[] gapWeights;
    final long[] gaps;
    double weight;
    int rows;

    Sums(int columns) {
      values = new double[columns];
      gapWeights = new double[columns];
      gaps = new long[columns];
    }

    void add(RowBlock block, long[] ids, double @Nullable [] ofSplit) {
      double[] own = block.labels().weights();
      for (int row = 0; row < block.rows(); row++, rows++) {
        double share = ofSplit != null ? ofSplit[rows] : own != null ? own[row] : 1;
        weight += share;
        for (int at = block.starts()[row]; at < block.starts()[row + 1]; at++) {
          int k = Arrays.binarySearch(ids, block.ids()[at]);
          if (k >= 0 && Double.isNaN(block.values()[at])) {
            gapWeights[k] += share;
            gaps[k]++;
          } else if (k >= 0) {
            values[k] += share * block.values()[at];
          }
        }
      }
    }
  }

  private Means() {}

  /** The numbered plan with its means. A column without any value has the mean 0. */
  static TablePlan fill(Engine engine, TableReader reader, TablePlan plan) {
    List<Column> columns = new ArrayList<>(plan.columns());
    int[] numbers =
        IntStream.range(0, columns.size())
            .filter(k -> columns.get(k).kind() == Kind.NUMBER)
            .toArray();
    long[] ids = IntStream.of(numbers).mapToLong(k -> columns.get(k).firstId()).toArray();
    List<Sums> parts = sum(engine, reader, plan, ids, null);
    String weights = plan.options().weights();
    if (weights != null && !plan.has(Kind.WEIGHT)) {
      parts = sum(engine, reader, plan, ids, ofSplits(engine, plan, weights, parts));
    }
    List<String> filled = new ArrayList<>();
    long cells = 0;
    for (int k = 0; k < numbers.length; k++) {
      double sum = 0;
      double weight = 0;
      long gaps = 0;
      for (Sums part : parts) {
        sum += part.values[k];
        weight += part.weight - part.gapWeights[k];
        gaps += part.gaps[k];
      }
      Column column = columns.get(numbers[k]);
      columns.set(
          numbers[k], column.with(column.reading().withMean(weight > 0 ? sum / weight : 0)));
      if (gaps > 0) {
        filled.add(plan.word(numbers[k]));
        cells += gaps;
      }
    }
    String note = "the mean stands in for " + cells + (cells == 1 ? " value in " : " values in ");
    return plan.with(columns::get)
        .remarking(cells == 0 ? List.of() : List.of(Remark.note(note + Words.quote(filled))));
  }

  private static List<Sums> sum(
      Engine engine,
      TableReader reader,
      TablePlan plan,
      long[] ids,
      double @Nullable [][] weights) {
    return engine.map(
        "find means",
        reader.splits(),
        split -> {
          Sums sums = new Sums(ids.length);
          double[] ofSplit = weights == null ? null : weights[split];
          reader.read(split, plan, block -> sums.add(block, ids, ofSplit), null);
          return sums;
        });
  }

  /** A file of weights, cut at the splits' numbers of rows. */
  private static double[][] ofSplits(Engine engine, TablePlan plan, String file, List<Sums> parts) {
    long rows = parts.stream().mapToLong(part -> part.rows).sum();
    RowLimit.require(engine, plan.file(), rows);
    RowLabels unlabelled = RowLabels.of(new double[(int) rows]);
    double[] all =
        RowFile.values(engine.storage(), file, plan.options(), unlabelled, "weight").values();
    double[][] weights = new double[parts.size()][];
    for (int split = 0, from = 0; split < weights.length; from += weights[split++].length) {
      weights[split] = Arrays.copyOfRange(all, from, from + parts.get(split).rows);
    }
    return weights;
  }
}
