package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.loss.Targets;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One task's pass over its shard's tiles. Each method returns that shard's share of some sums. */
final class ShardPass {
  /** Sums over rows of the weighted loss, its slopes, their sizes, and the curvatures. */
  record LossSums(double value, double slope, double slopeSize, double curvature)
      implements Serializable {
    static final LossSums ZERO = new LossSums(0, 0, 0, 0);

    LossSums withValue(double other) {
      return new LossSums(other, slope, slopeSize, curvature);
    }

    LossSums plus(LossSums other) {
      return new LossSums(
          value + other.value,
          slope + other.slope,
          slopeSize + other.slopeSize,
          curvature + other.curvature);
    }
  }

  /** The loss at a model, its Fenchel gap against a scaled θ, and Σθ and Σ|θ|. */
  record GapSums(double value, double gap, double dual, double dualSize) implements Serializable {
    static final GapSums ZERO = new GapSums(0, 0, 0, 0);

    GapSums plus(GapSums other) {
      return new GapSums(
          value + other.value, gap + other.gap, dual + other.dual, dualSize + other.dualSize);
    }
  }

  private final Loss loss;
  private final Targets targets;
  private final double totalWeight;
  private final Tiles all;
  private final Tile[] tiles;

  // The rows of the tile at hand. Scores turn into slopes in place.
  private final double[] labels = new double[Tile.ROWS];
  private final double[] weights = new double[Tile.ROWS];
  private final double[] slopes = new double[Tile.ROWS];
  private final double[] curvatures = new double[Tile.ROWS];
  private int height;

  ShardPass(Loss loss, Targets targets, double totalWeight, Tiles all) {
    this.loss = loss;
    this.targets = targets;
    this.totalWeight = totalWeight;
    this.all = all;
    this.tiles = all.bands();
    Arrays.fill(weights, 1 / totalWeight);
  }

  /** Adds the loss's gradient at x to the vector. */
  LossSums gradient(double[] x, double[] gradient) {
    SlotVector at = all.bySlot(x);
    SlotVector products = at.sumsInPlace();
    LossSums total = LossSums.ZERO;
    for (int band = 0; band < tiles.length; band++) {
      double value = expand(band, at);
      tiles[band].addProducts(slopes, products);
      total = total.plus(sums(value));
    }
    all.addByPosition(products, gradient);
    return total;
  }

  private LossSums sums(double value) {
    double slope = 0;
    double size = 0;
    double curvature = 0;
    for (int i = 0; i < height; i++) {
      slope += slopes[i];
      size += Math.abs(slopes[i]);
      curvature += curvatures[i];
    }
    return new LossSums(value, slope, size, curvature);
  }

  /** Adds the parts of the Hessian to their places in the vector. */
  void hessian(HessianRequest request, double[] sums) {
    int size = request.x().length;
    int[] head = request.head();
    TileGram clusters =
        new TileGram(
            request.clusters(), SmallBlocks.MOST, size, all, sums, request.clustersOrigin());
    TileGram gram =
        new TileGram(new int[][] {head}, head.length, size, all, sums, request.headOrigin());
    SlotVector at = all.bySlot(request.x());
    SlotVector squares = at.sumsInPlace();
    for (int band = 0; band < tiles.length; band++) {
      expand(band, at);
      Vectors.add(curvatures, request.floor(), weights);
      tiles[band].addSquares(curvatures, squares);
      if (request.clusters().length > 0) {
        clusters.add(band, curvatures, height);
      }
      if (head.length > 0) {
        int limit = (int) Math.ceil(request.share() * height);
        for (int i = 0; i < limit && limit < height; i++) {
          curvatures[i] *= (double) height / limit;
        }
        gram.add(band, curvatures, limit);
      }
    }
    all.addByPosition(squares, sums);
  }

  /** Adds the Hessian at x times the direction to the vector. */
  void hessianProduct(double[] x, double[] direction, double[] product) {
    SlotVector at = all.bySlot(x);
    SlotVector along = all.bySlot(direction);
    SlotVector products = at.sumsInPlace();
    double[] change = new double[Tile.ROWS];
    for (int band = 0; band < tiles.length; band++) {
      expand(band, at);
      slopeChange(band, along, change);
      tiles[band].addProducts(change, products);
    }
    all.addByPosition(products, product);
  }

  /** Returns θ for all rows of the shard, and adds its product with each column to the vector. */
  double[] dual(DualRecipe given, double[] sums) {
    Dual recipe = new Dual(given);
    SlotVector products = recipe.x.sumsInPlace();
    double[] dual = new double[targets.rows()];
    double[] change = new double[Tile.ROWS];
    for (int band = 0; band < tiles.length; band++) {
      recipe.fill(band, change);
      tiles[band].addProducts(slopes, products);
      System.arraycopy(slopes, 0, dual, band * Tile.ROWS, height);
    }
    all.addByPosition(products, sums);
    return dual;
  }

  GapSums gap(double[] coefficients, DualRecipe given, double scale) {
    SlotVector model = all.bySlot(coefficients);
    Dual recipe = new Dual(given);
    double[] scores = new double[Tile.ROWS];
    GapSums total = GapSums.ZERO;
    for (int band = 0; band < tiles.length; band++) {
      recipe.fill(band, scores);
      LossSums dual = sums(0);
      scores(band, model, scores);
      double gap = 0;
      for (int i = 0; i < height; i++) {
        if (weights[i] > 0) {
          gap += MeanLoss.fenchelGap(loss, labels[i], scores[i], weights[i], scale * slopes[i]);
        }
      }
      double value = loss.expand(labels, scores, weights, 0, height, curvatures);
      total = total.plus(new GapSums(value, gap, dual.slope(), dual.slopeSize()));
    }
    return total;
  }

  /** A {@link DualRecipe} by slots. */
  private final class Dual {
    final SlotVector x;
    private final @Nullable SlotVector direction;
    private final DualRecipe recipe;

    Dual(DualRecipe recipe) {
      double[] along = recipe.direction();
      this.x = all.bySlot(recipe.x());
      this.direction = along == null ? null : all.bySlot(along);
      this.recipe = recipe;
    }

    /** Leaves a tile's θ in the slopes. */
    void fill(int band, double[] buffer) {
      expand(band, x);
      if (direction != null) {
        slopeChange(band, direction, buffer);
        Vectors.add(slopes, 1, buffer);
      }
      for (int i = 0; i < height && recipe.positiveShare() != recipe.negativeShare(); i++) {
        slopes[i] *= slopes[i] > 0 ? recipe.positiveShare() : recipe.negativeShare();
      }
    }
  }

  private void slopeChange(int band, SlotVector direction, double[] change) {
    Arrays.fill(change, 0);
    tiles[band].multiply(direction, change);
    for (int i = 0; i < height; i++) {
      change[i] *= curvatures[i];
    }
  }

  /** Fills the slopes and curvatures of a tile's rows, and returns their loss. */
  private double expand(int band, SlotVector x) {
    int from = band * Tile.ROWS;
    height = Math.min(Tile.ROWS, targets.rows() - from);
    System.arraycopy(targets.labels(), from, labels, 0, height);
    double[] given = targets.weights();
    for (int i = 0; given != null && i < height; i++) {
      weights[i] = given[from + i] / totalWeight;
    }
    if (loss.quadratic()) {
      System.arraycopy(weights, 0, curvatures, 0, height);
    }
    scores(band, x, slopes);
    return loss.expand(labels, slopes, weights, 0, height, curvatures);
  }

  private void scores(int band, SlotVector x, double[] scores) {
    double[] offsets = targets.offsets();
    if (offsets == null) {
      Arrays.fill(scores, 0);
    } else {
      System.arraycopy(offsets, band * Tile.ROWS, scores, 0, height);
    }
    tiles[band].multiply(x, scores);
  }
}
