package dev.lariat.solve.workingset.rows;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/**
 * Finds the {@link Families} in a sample of the rows, with no knowledge of fields. The columns go
 * by from the most frequent down. One that is a multiple of an earlier one, on its own rows, is
 * that one's child. It joins the parent's first <em>brood</em> in which its rows are still free, so
 * each field under the parent comes to fill a brood. A brood that covers most of its parent is a
 * family.
 */
final class FamilySearch {
  /** On a child's rows, its squared cosine with the parent is at least this. */
  private static final double INSIDE = 0.85;

  /**
   * One with this much, beyond the sample's noise, may fill a hole in a brood once all others have
   * their places. A hashed id that two levels share makes such a child.
   */
  private static final double PARTLY_INSIDE = 0.4;

  /** A child may meet its brood in this share of the rows that a stranger to it would. */
  private static final double OVERLAP = 0.15;

  /** With more of the parent left over, a direction is not flat enough to matter. */
  private static final double LARGEST_REST = 0.5;

  private static final int MOST_BROODS = Character.SIZE;

  /** The weight times the child explains so much of the parent's squared norm. */
  private record Claim(int parent, int child, double weight, double explained) {}

  private static final class Brood {
    final IntArrayList children = new IntArrayList();
    final DoubleArrayList weights = new DoubleArrayList();
    double explained;
  }

  private final RankedSample sample;

  // The columns so far, by rows. Each entry has a bit for each of its broods that covers the row.
  private final int[] rowStarts;
  private final int[] rowEnds;
  private final int[] rowColumns;
  private final float[] rowValues;
  private final char[] covered;

  private final double[] squaredNorms;
  private final Brood[][] broods;

  // For each earlier column, over the rows of the one at hand: their product, and its own squares.
  private final double[] products;
  private final double[] squares;

  static Families find(Iterator<ShardSample> letters, int columns) {
    List<ShardSample> samples = new ArrayList<>();
    letters.forEachRemaining(samples::add);
    RankedSample ranked = RankedSample.of(samples, columns);
    samples.clear();
    FamilySearch search = new FamilySearch(ranked);
    List<Claim> weak = new ArrayList<>();
    for (int child = 0; child < ranked.columns(); child++) {
      search.place(child, weak);
    }
    weak.forEach(claim -> search.adopt(claim, search.broods[claim.parent()].length));
    return search.families();
  }

  private FamilySearch(RankedSample sample) {
    this.sample = sample;
    this.rowStarts = sample.rowStarts();
    this.rowEnds = rowStarts.clone();
    this.rowColumns = new int[sample.rows().length];
    this.rowValues = new float[sample.values().length];
    this.covered = new char[rowColumns.length];
    this.squaredNorms = new double[sample.columns()];
    this.broods = new Brood[sample.columns()][0];
    this.products = new double[sample.columns()];
    this.squares = new double[sample.columns()];
  }

  private void place(int child, List<Claim> weak) {
    double partly = PARTLY_INSIDE + 1 / Math.sqrt(sample.size(child));
    IntArrayList met = append(child);
    for (int k = 0; k < met.size(); k++) {
      int parent = met.getInt(k);
      double weight = products[parent] / squaredNorms[child];
      double explained = weight * products[parent];
      if (explained > INSIDE * squares[parent]) {
        adopt(new Claim(parent, child, weight, explained), MOST_BROODS);
      } else if (explained > partly * squares[parent]) {
        weak.add(new Claim(parent, child, weight, explained));
      }
      products[parent] = 0;
      squares[parent] = 0;
    }
  }

  /** Adds the column to its rows, and returns the columns that it meets there. */
  private IntArrayList append(int child) {
    IntArrayList met = new IntArrayList();
    boolean ones = rowValues.length == 0;
    for (int e = sample.starts()[child]; e < sample.starts()[child + 1]; e++) {
      int row = sample.rows()[e];
      double own = sample.value(e);
      squaredNorms[child] += own * own;
      for (int at = rowStarts[row]; at < rowEnds[row]; at++) {
        int other = rowColumns[at];
        double value = ones ? 1 : rowValues[at];
        if (squares[other] == 0) {
          met.add(other);
        }
        products[other] += own * value;
        squares[other] += value * value;
      }
      if (!ones) {
        rowValues[rowEnds[row]] = (float) own;
      }
      rowColumns[rowEnds[row]++] = child;
    }
    return met;
  }

  /** Puts the child into the first of so many broods that has room for it, if any. */
  private void adopt(Claim claim, int limit) {
    int parent = claim.parent();
    int[] places = new int[sample.size(claim.child())];
    int[] overlaps = new int[MOST_BROODS];
    for (int k = 0; k < places.length; k++) {
      int row = sample.rows()[sample.starts()[claim.child()] + k];
      places[k] = Arrays.binarySearch(rowColumns, rowStarts[row], rowEnds[row], parent);
      for (int bits = places[k] < 0 ? 0 : covered[places[k]]; bits != 0; bits &= bits - 1) {
        overlaps[Integer.numberOfTrailingZeros(bits)]++;
      }
    }
    Brood[] own = broods[parent];
    double allowed = OVERLAP * places.length / squaredNorms[parent];
    int first = 0;
    while (first < own.length && overlaps[first] > allowed * own[first].explained) {
      first++;
    }
    if (first == limit) {
      return;
    }
    if (first == own.length) {
      broods[parent] = Arrays.copyOf(own, first + 1);
      broods[parent][first] = new Brood();
    }
    Brood brood = broods[parent][first];
    brood.children.add(sample.positions()[claim.child()]);
    brood.weights.add(-claim.weight());
    brood.explained += claim.explained() * (1 - 2.0 * overlaps[first] / places.length);
    for (int at : places) {
      if (at >= 0) {
        covered[at] |= (char) (1 << first);
      }
    }
  }

  private Families families() {
    IntArrayList starts = IntArrayList.of(0);
    IntArrayList members = new IntArrayList();
    DoubleArrayList weights = new DoubleArrayList();
    DoubleArrayList rests = new DoubleArrayList();
    for (int parent = 0; parent < broods.length; parent++) {
      for (Brood brood : broods[parent]) {
        // A rest of one sampled row may well have been missed.
        double rest =
            Math.max(0, 1 - brood.explained / squaredNorms[parent]) + 1.0 / sample.size(parent);
        if (rest < LARGEST_REST) {
          members.add(sample.positions()[parent]);
          members.addAll(brood.children);
          weights.add(1);
          weights.addAll(brood.weights);
          starts.add(members.size());
          rests.add(rest);
        }
      }
    }
    return new Families(
        starts.toIntArray(), members.toIntArray(), weights.toDoubleArray(), rests.toDoubleArray());
  }
}
