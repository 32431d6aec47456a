package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.data.load.RowShard;

/**
 * One shard's part of aⱼ·θ, for columns that are asked for by ascending id. The working set has
 * most of the entries, and its products come from the tiles, where θ stays in the cache.
 */
final class ColumnProducts {
  private final long[] chosen;
  private final double[] products;
  private final double[] dual;
  private int next;

  ColumnProducts(ShardProblem problem, RowShard shard, DualRecipe recipe) {
    ColumnChoice choice = problem.choice().get();
    this.chosen = choice.ids();
    this.products = new double[choice.size()];
    this.dual = problem.pass(shard).dual(recipe, products);
  }

  double of(ColumnBlock block, int j) {
    long id = block.id(j);
    while (next < chosen.length && chosen[next] < id) {
      next++;
    }
    return next < chosen.length && chosen[next] == id ? products[next] : block.dot(j, dual);
  }
}
