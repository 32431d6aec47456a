package dev.lariat.solve.workingset.rows;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Finds the {@link Families} in a sample of the rows, with no knowledge of fields. The columns go
 * by from the most frequent down. One that is a multiple of an earlier one, on its own rows, is
 * that one's child. Each of a parent's {@link Broods} that covers most of it is a family.
 */
final class FamilySearch {
  /** On a child's rows, its squared cosine with the parent is at least this. */
  private static final double INSIDE = 0.85;

  /**
   * One with this much, beyond the sample's noise, may fill a hole in a brood. A hashed id that two
   * levels share makes such a child.
   */
  private static final double PARTLY_INSIDE = 0.4;

  private static final int ENOUGH_ROWS = 4;
  private static final double CHANCE = 2e-3;

  /** With more of the parent left over, a direction is not flat enough to matter. */
  private static final double LARGEST_REST = 0.5;

  /**
   * A column with more is one of many correlated ones, and the claims would grow as their square.
   */
  private static final int MOST_PARENTS = 32;

  /** The weight brings the child closest to the parent. */
  private record Claim(int parent, int child, double weight, boolean inside) {}

  private final RankedSample sample;

  // The columns so far, by rows.
  private final int[] rowStarts;
  private final int[] rowEnds;
  private final int[] rowColumns;
  private final float[] rowValues;

  private final double[] squaredNorms;
  private final List<List<Claim>> claims;

  // For each earlier column, over the rows of the one at hand: their product, and its own squares.
  private final double[] products;
  private final double[] squares;

  static Families find(Iterator<ShardSample> letters, int columns) {
    List<ShardSample> samples = new ArrayList<>();
    letters.forEachRemaining(samples::add);
    RankedSample ranked = RankedSample.of(samples, columns);
    samples.clear();
    FamilySearch search = new FamilySearch(ranked);
    for (int child = 0; child < ranked.columns(); child++) {
      search.place(child);
    }
    return search.families();
  }

  private FamilySearch(RankedSample sample) {
    this.sample = sample;
    this.rowStarts = sample.rowStarts();
    this.rowEnds = rowStarts.clone();
    this.rowColumns = new int[sample.rows().length];
    this.rowValues = new float[sample.values().length];
    this.squaredNorms = new double[sample.columns()];
    this.claims = Stream.<List<Claim>>generate(ArrayList::new).limit(sample.columns()).toList();
    this.products = new double[sample.columns()];
    this.squares = new double[sample.columns()];
  }

  private void place(int child) {
    double partly = PARTLY_INSIDE + 1 / Math.sqrt(sample.size(child));
    IntArrayList met = append(child);
    List<Claim> own = new ArrayList<>();
    for (int k = 0; k < met.size(); k++) {
      int parent = met.getInt(k);
      double weight = products[parent] / squaredNorms[child];
      double explained = weight * products[parent];
      if (explained > Math.min(INSIDE, partly) * squares[parent] && !byChance(parent, child)) {
        own.add(new Claim(parent, child, weight, explained > INSIDE * squares[parent]));
      }
      products[parent] = 0;
      squares[parent] = 0;
    }
    if (own.size() <= MOST_PARENTS) {
      own.forEach(claim -> claims.get(claim.parent()).add(claim));
    }
  }

  /** Whether the child has so few rows that this parent might well have them all by chance. */
  private boolean byChance(int parent, int child) {
    double share = (double) sample.size(parent) / sample.height();
    int rows = sample.size(child);
    return rows < ENOUGH_ROWS && StrictMath.pow(share, rows - 1) > CHANCE;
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

  private Families families() {
    IntArrayList starts = IntArrayList.of(0);
    IntArrayList members = new IntArrayList();
    DoubleArrayList weights = new DoubleArrayList();
    DoubleArrayList rests = new DoubleArrayList();
    int[] places = new int[sample.height()];
    Arrays.fill(places, -1);
    for (int parent = 0; parent < claims.size(); parent++) {
      List<Claim> own = claims.get(parent);
      for (Broods.Brood brood : own.isEmpty() ? List.<Broods.Brood>of() : broods(parent, places)) {
        // A rest of one sampled row may well have been missed.
        double rest = Math.max(0, brood.rest() / squaredNorms[parent]) + 1.0 / sample.size(parent);
        if (rest < LARGEST_REST) {
          members.add(sample.positions()[parent]);
          weights.add(1);
          for (Claim claim : brood.members().stream().mapToObj(own::get).toList()) {
            members.add(sample.positions()[claim.child()]);
            weights.add(-claim.weight());
          }
          starts.add(members.size());
          rests.add(rest);
        }
      }
    }
    return new Families(
        starts.toIntArray(), members.toIntArray(), weights.toDoubleArray(), rests.toDoubleArray());
  }

  /** The buffer has −1 for each row, before and after. */
  private List<Broods.Brood> broods(int parent, int[] places) {
    int first = sample.starts()[parent];
    double[] values = new double[sample.size(parent)];
    for (int k = 0; k < values.length; k++) {
      places[sample.rows()[first + k]] = k;
      values[k] = sample.value(first + k);
    }
    List<Broods.Child> children =
        claims.get(parent).stream().map(claim -> child(claim, places)).toList();
    for (int k = 0; k < values.length; k++) {
      places[sample.rows()[first + k]] = -1;
    }
    return Broods.of(values, children);
  }

  private Broods.Child child(Claim claim, int[] places) {
    int[] shared = new int[sample.size(claim.child())];
    double[] values = new double[shared.length];
    int count = 0;
    for (int e = sample.starts()[claim.child()]; e < sample.starts()[claim.child() + 1]; e++) {
      if (places[sample.rows()[e]] >= 0) {
        shared[count] = places[sample.rows()[e]];
        values[count++] = claim.weight() * sample.value(e);
      }
    }
    double square = claim.weight() * claim.weight() * squaredNorms[claim.child()];
    return new Broods.Child(
        Arrays.copyOf(shared, count), Arrays.copyOf(values, count), square, claim.inside());
  }
}
