package dev.lariat.solve.workingset;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.RowVector;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyGap;
import dev.lariat.solve.common.BlockMoments;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.common.ScanSummary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A scan under a pure ridge penalty that also makes the model. It sets every xⱼ to −aⱼ·θ / l2, at
 * which the penalty's share of the gap is 0, and returns Ax. Both are linear in θ, so the columns
 * are read only for the vectors of the {@link DualBasis} that the last scan did not have.
 *
 * @param basis the vectors, one after the other
 * @param weights θ's factor on each
 */
record RidgeScan(ColumnRules rules, double lambda, Shared<double[]> basis, double[] weights)
    implements Step<ScanSummary> {
  /** A partition's columns less their centres, with their l2 at λ = 1. */
  private record Centred(ColumnList columns, double[] centres, double[] l2) {}

  /** The coefficients at λ = 1 for one vector of the basis, and their scores. */
  private record Image(double[] vector, double[] x, double[] scores) {}

  private record Images(Centred of, List<Image> list) {}

  @Override
  public Outcome<ScanSummary> apply(Partition partition, PartitionState state) {
    Centred own = partition.memo(Centred.class, rules.token(), () -> centred(partition));
    List<Image> images = images(partition, own);
    double[] x = new double[own.l2().length];
    double[] scores = new double[partition.rows()];
    for (int k = 0; k < weights.length; k++) {
      Vectors.add(x, weights[k] / lambda, images.get(k).x());
      Vectors.add(scores, weights[k] / lambda, images.get(k).scores());
    }
    long nonzeros = Vectors.nonzeros(x);
    return new Outcome<>(
        new PartitionState(own.columns().ids(), x),
        new ScanSummary(
            PenaltyGap.ofRidgeOptimum(lambda * Vectors.dot(x, own.l2(), x) / 2),
            0,
            Vectors.dot(x, own.centres()),
            nonzeros,
            x.length,
            partition.columns().entries(),
            nonzeros,
            0,
            0,
            List.of()),
        RowVector.of(scores));
  }

  private List<Image> images(Partition partition, Centred own) {
    Images last = partition.latest(Images.class);
    List<Image> known = last != null && last.of().l2() == own.l2() ? last.list() : List.of();
    int rows = partition.rows();
    List<Image> images = new ArrayList<>();
    for (int k = 0; k < weights.length; k++) {
      double[] vector = Arrays.copyOfRange(basis.get(), k * rows, (k + 1) * rows);
      boolean same = k < known.size() && Arrays.equals(known.get(k).vector(), vector);
      images.add(same ? known.get(k) : image(own, vector));
    }
    return partition.memo(Images.class, new Object(), () -> new Images(own, images)).list();
  }

  private static Image image(Centred own, double[] vector) {
    double[] x = own.columns().dots(vector, Workers.SERIAL);
    for (int j = 0; j < x.length; j++) {
      x[j] /= -own.l2()[j];
    }
    return new Image(vector, x, own.columns().product(x, vector.length, Workers.SERIAL));
  }

  private Centred centred(Partition partition) {
    List<ColumnBlock> blocks = new ArrayList<>();
    boolean resident = partition.columns().resident();
    partition.columns().forEach(block -> blocks.add(resident ? block : block.copy()));
    double[] centres = new double[(int) partition.columns().columns()];
    double[] scales = new double[centres.length];
    List<ColumnList> parts = new ArrayList<>();
    for (int b = 0, first = 0; b < blocks.size(); first += blocks.get(b++).columns()) {
      ColumnBlock block = blocks.get(b);
      BlockMoments moments =
          BlockMoments.of(partition, rules, rules.shape().standardize(), block, b);
      for (int j = 0; j < block.columns(); j++) {
        centres[first + j] = moments.centre(j);
        scales[first + j] = moments.scale(j);
      }
      double[] own = Arrays.copyOfRange(centres, first, first + block.columns());
      parts.add(ColumnList.of(rules.centred(block, own)));
    }
    ColumnList columns = ColumnList.concat(parts);
    Penalty penalty = rules.penalty(1, columns.ids(), scales);
    double[] l2 = new double[scales.length];
    Arrays.setAll(l2, penalty::l2);
    return new Centred(columns, centres, l2);
  }
}
