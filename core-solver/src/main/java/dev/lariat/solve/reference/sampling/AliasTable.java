package dev.lariat.solve.reference.sampling;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Draws from a fixed law in constant time, by Walker's alias method in Vose's construction. */
public final class AliasTable {
  private final double[] keep;
  private final int[] alias;

  /** The weights are finite and not negative, and one is positive. A weight of 0 is never drawn. */
  public AliasTable(double[] weights) {
    int size = weights.length;
    int heaviest = 0;
    for (int i = 1; i < size; i++) {
      heaviest = weights[i] > weights[heaviest] ? i : heaviest;
    }
    double largest = weights[heaviest];
    double total = Arrays.stream(weights).map(weight -> weight / largest).sum();
    keep = new double[size];
    alias = new int[size];
    Arrays.fill(alias, heaviest);
    // One array holds two stacks: cells that are not yet full, and cells that overflow.
    int[] stacks = new int[size];
    int light = 0;
    int heavy = size;
    for (int i = 0; i < size; i++) {
      keep[i] = weights[i] / largest * size / total;
      stacks[keep[i] < 1 ? light++ : --heavy] = i;
    }
    while (light > 0 && heavy < size) {
      int taker = stacks[--light];
      int giver = stacks[heavy];
      alias[taker] = giver;
      keep[giver] = (keep[giver] + keep[taker]) - 1;
      if (keep[giver] < 1) {
        heavy++;
        stacks[light++] = giver;
      }
    }
  }

  public int draw(SplittableRandom random) {
    int cell = random.nextInt(keep.length);
    return random.nextDouble() < keep[cell] ? cell : alias[cell];
  }
}
