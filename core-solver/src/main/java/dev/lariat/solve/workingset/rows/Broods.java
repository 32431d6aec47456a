package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Sorts one parent's children into <em>broods</em>, sets that cover each of its rows about once.
 * Each field under the parent makes one. The children first take the earliest brood in which their
 * rows are free. Small ones often miss each other by chance, which mixes the fields, so each brood
 * then takes in or turns out whichever child brings its sum closer to the parent.
 */
final class Broods {
  /** A child may at first meet its brood in this share of the rows that a stranger to it would. */
  private static final double OVERLAP = 0.15;

  /** A brood that covers less of the parent at first is given up. */
  private static final double LEAST_COVER = 0.25;

  private static final int MOST = Character.SIZE;
  private static final int MOST_SWEEPS = 4;

  /**
   * A column times the weight that brings it closest to the parent.
   *
   * @param places its rows among the parent's, and {@code values} its entries there
   * @param square its squared norm on all rows
   * @param inside whether it has hardly any other rows. Else it can only fill a hole
   */
  record Child(int[] places, double[] values, double square, boolean inside) {}

  /** The members by their index, and the squared distance of their sum from the parent. */
  record Brood(BitSet members, double rest) {}

  private Broods() {}

  /** The children come from the largest down. No two broods are the same. */
  static List<Brood> of(double[] parent, List<Child> children) {
    List<Brood> broods = new ArrayList<>();
    for (BitSet first : deal(parent.length, children)) {
      Brood brood = improved(parent, children, first);
      if (broods.stream().noneMatch(other -> other.members().equals(brood.members()))) {
        broods.add(brood);
      }
    }
    return broods;
  }

  private static List<BitSet> deal(int rows, List<Child> children) {
    char[] covered = new char[rows];
    int[] covers = new int[MOST];
    int[] overlaps = new int[MOST];
    List<BitSet> broods = new ArrayList<>();
    for (int c = 0; c < children.size(); c++) {
      int[] places = children.get(c).places();
      Arrays.fill(overlaps, 0);
      for (int place : places) {
        for (int bits = covered[place]; bits != 0; bits &= bits - 1) {
          overlaps[Integer.numberOfTrailingZeros(bits)]++;
        }
      }
      int first = 0;
      while (first < MOST && overlaps[first] > OVERLAP * places.length * covers[first] / rows) {
        first++;
      }
      if (first < MOST && children.get(c).inside()) {
        if (first == broods.size()) {
          broods.add(new BitSet());
        }
        broods.get(first).set(c);
        covers[first] += places.length;
        for (int place : places) {
          covered[place] |= (char) (1 << first);
        }
      }
    }
    return IntStream.range(0, broods.size())
        .filter(b -> covers[b] >= LEAST_COVER * rows)
        .mapToObj(broods::get)
        .toList();
  }

  private static Brood improved(double[] parent, List<Child> children, BitSet members) {
    double[] left = parent.clone();
    double rest = Vectors.dot(parent, parent);
    for (int c = members.nextSetBit(0); c >= 0; c = members.nextSetBit(c + 1)) {
      rest += change(children.get(c), 1, left);
      subtract(children.get(c), 1, left);
    }
    boolean moved = true;
    for (int sweep = 0; sweep < MOST_SWEEPS && moved; sweep++) {
      moved = false;
      for (int c = 0; c < children.size(); c++) {
        int sign = members.get(c) ? -1 : 1;
        double change = change(children.get(c), sign, left);
        if (change < 0) {
          rest += change;
          subtract(children.get(c), sign, left);
          members.flip(c);
          moved = true;
        }
      }
    }
    return new Brood(members, rest);
  }

  /** What the rest gains if the child joins (sign 1) or leaves (sign −1). */
  private static double change(Child child, int sign, double[] left) {
    double product = 0;
    double own = 0;
    for (int k = 0; k < child.places().length; k++) {
      product += child.values()[k] * left[child.places()[k]];
      own += child.values()[k] * child.values()[k];
    }
    return own + sign * (child.square() - own - 2 * product);
  }

  private static void subtract(Child child, int sign, double[] left) {
    for (int k = 0; k < child.places().length; k++) {
      left[child.places()[k]] -= sign * child.values()[k];
    }
  }
}
