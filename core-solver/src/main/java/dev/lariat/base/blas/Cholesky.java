package dev.lariat.base.blas;

import dev.lariat.base.Workers;
import dev.ludovic.netlib.blas.BLAS;

/**
 * The factor L·Lᵀ of a symmetric matrix that gains and loses rows. Adding or removing one of k rows
 * costs O(k²). The diagonal is raised a little, so a singular matrix has a factor too: a solution
 * is then long along its null space, but finite.
 */
public final class Cholesky {

  /** Rows are added so many at a time: the BLAS runs near its peak, and little is left to Java. */
  private static final int BLOCK = 48;

  /**
   * The width of a triangle that the BLAS solves. At 32, OpenBLAS factors 500 rows a fifth faster.
   */
  private static final int STRIP = 32;

  /**
   * A solve with so many rows waits for memory. It goes by bands of columns, and two threads share
   * what lies below each band's triangle.
   */
  private static final int LARGE = 768;

  private static final int BAND = 192;

  /** The lower triangle by columns, each {@code capacity} apart. */
  private double[] lower = new double[0];

  private int capacity;
  private int size;
  private double[] block = new double[0];

  private final double ridge;
  private final Workers workers;

  /** An empty factor, which raises each diagonal entry by this share. */
  public Cholesky(double ridge) {
    this(ridge, Workers.SERIAL);
  }

  /** The same with threads for large solves. They must not have a heartbeat that throws. */
  public Cholesky(double ridge, Workers workers) {
    this.ridge = ridge;
    this.workers = workers;
  }

  /** The entries of the matrix. */
  public interface Rows {
    /** Writes the entries of a row from column 0 to the diagonal, beginning at {@code out[at]}. */
    void read(int row, double[] out, int at);
  }

  /** The number of rows, the removed ones included. */
  public int size() {
    return size;
  }

  public void clear() {
    size = 0;
  }

  /** Adds so many rows. Their entries in the columns of removed rows must be 0. */
  public void append(int count, Rows rows) {
    reserve(size + count);
    for (int left = count; left > 0; left -= BLOCK) {
      appendBlock(Math.min(BLOCK, left), rows);
    }
  }

  private void reserve(int wanted) {
    if (wanted > capacity) {
      int larger = wanted + wanted / 4 + 8;
      // netlib checks the length of a submatrix as if it began in the first row.
      double[] moved = new double[larger * (larger + 1)];
      for (int j = 0; j < size; j++) {
        System.arraycopy(lower, j * capacity + j, moved, j * larger + j, size - j);
      }
      lower = moved;
      capacity = larger;
      block = new double[larger * (BLOCK + 1)];
    }
  }

  /** Each new row is a column of the block: W = L⁻¹·B above, and below it C − WᵀW to factor. */
  private void appendBlock(int count, Rows rows) {
    double[] floors = new double[count];
    for (int r = 0; r < count; r++) {
      rows.read(size + r, block, r * capacity);
      floors[r] = ridge * block[r * capacity + size + r];
    }
    if (size > 0) {
      BLAS blas = Kernels.blas();
      solveLower(block, 0, count, capacity);
      blas.dgemm(
          "T", "N", count, count, size, -1, block, 0, capacity, block, 0, capacity, 1, block, size,
          capacity);
    }
    for (int r = 0; r < count; r++) {
      factorRow(r, floors[r]);
    }
    for (int j = 0; j < size + count; j++) {
      for (int r = Math.max(0, j - size); r < count; r++) {
        lower[j * capacity + size + r] = block[r * capacity + j];
      }
    }
    size += count;
  }

  private void factorRow(int r, double floor) {
    int row = r * capacity + size;
    for (int s = 0; s <= r; s++) {
      int other = s * capacity + size;
      double sum = block[row + s];
      for (int k = 0; k < s; k++) {
        sum -= block[row + k] * block[other + k];
      }
      block[row + s] = s < r ? sum / block[other + s] : Math.sqrt(Math.abs(sum) + floor);
    }
  }

  /** Makes a row and its column those of the identity. Later rows keep their numbers. */
  public void remove(int row) {
    BLAS blas = Kernels.blas();
    int gone = row * capacity;
    // Givens rotations fold the column into the later ones.
    for (int j = row + 1; j < size; j++) {
      double entry = lower[gone + j];
      if (entry != 0) {
        int at = j * capacity + j;
        double length = Math.sqrt(lower[at] * lower[at] + entry * entry);
        blas.drot(size - j, lower, at, 1, lower, gone + j, 1, lower[at] / length, entry / length);
        lower[gone + j] = 0;
      }
    }
    for (int j = 0; j < row; j++) {
      lower[j * capacity + row] = 0;
    }
    lower[gone + row] = 1;
  }

  /** Overwrites the vector with the inverse times it. */
  public void solve(double[] vector) {
    solveLower(vector, 0, 1);
    solveUpper(vector);
  }

  /**
   * Multiplies by L⁻¹ those in [from, to) of some vectors that lie one after the other. If they are
   * several, the array must have room for one more.
   */
  public void solveLower(double[] vectors, int from, int to) {
    solveLower(vectors, from * size, to - from, size);
  }

  private void solveLower(double[] vectors, int at, int count, int stride) {
    Sides sides = new Sides(vectors, at, count, stride);
    int band = size < LARGE ? size : BAND;
    for (int next = 0; next < size; next += band) {
      int first = next;
      int end = Math.min(size, first + band);
      solveTriangle(sides, first, end);
      inHalves(end, size, (from, to) -> eliminate(sides, first, end, from, to));
    }
  }

  /** Right-hand sides: so many vectors, which begin {@code stride} apart. */
  private record Sides(double[] numbers, int at, int count, int stride) {}

  private interface Range {
    void run(int from, int to);
  }

  private void inHalves(int from, int to, Range work) {
    int middle = (from + to) / 2;
    if (from < to) {
      workers.run(2, half -> work.run(half == 0 ? from : middle, half == 0 ? middle : to));
    }
  }

  /** A BLAS multiplies much faster than it solves for several vectors, so it gets narrow strips. */
  private void solveTriangle(Sides sides, int from, int to) {
    BLAS blas = Kernels.blas();
    double[] x = sides.numbers();
    if (sides.count() == 1) {
      int corner = from * capacity + from;
      blas.dtrsv("L", "N", "N", to - from, lower, corner, capacity, x, sides.at() + from, 1);
      return;
    }
    int count = sides.count();
    int stride = sides.stride();
    for (int first = from; first < to; first += STRIP) {
      int width = Math.min(STRIP, to - first);
      int corner = first * capacity + first;
      int at = sides.at() + first;
      blas.dtrsm("L", "L", "N", "N", width, count, 1, lower, corner, capacity, x, at, stride);
      eliminate(sides, first, first + width, first + width, to);
    }
  }

  /** Takes the solved unknowns in [first, end) out of the equations in [from, to). */
  private void eliminate(Sides sides, int first, int end, int from, int to) {
    BLAS blas = Kernels.blas();
    double[] x = sides.numbers();
    int rows = to - from;
    int width = end - first;
    int corner = first * capacity + from;
    int solved = sides.at() + first;
    int open = sides.at() + from;
    int stride = sides.stride();
    if (rows > 0 && sides.count() == 1) {
      blas.dgemv("N", rows, width, -1, lower, corner, capacity, x, solved, 1, 1, x, open, 1);
    } else if (rows > 0) {
      int count = sides.count();
      blas.dgemm(
          "N", "N", rows, count, width, -1, lower, corner, capacity, x, solved, stride, 1, x, open,
          stride);
    }
  }

  /** Multiplies the vector by L⁻ᵀ. */
  public void solveUpper(double[] vector) {
    BLAS blas = Kernels.blas();
    int band = size < LARGE ? size : BAND;
    for (int next = size; next > 0; next -= band) {
      int end = next;
      int first = Math.max(0, end - band);
      if (end < size) {
        inHalves(first, end, (from, to) -> substitute(vector, from, to, end));
      }
      int corner = first * capacity + first;
      blas.dtrsv("L", "T", "N", end - first, lower, corner, capacity, vector, first, 1);
    }
  }

  /** Takes the unknowns from {@code solved} on out of Lᵀ's equations in [from, to). */
  private void substitute(double[] x, int from, int to, int solved) {
    int rows = size - solved;
    int corner = from * capacity + solved;
    Kernels.blas()
        .dgemv("T", rows, to - from, -1, lower, corner, capacity, x, solved, 1, 1, x, from, 1);
  }
}
