package dev.lariat.base.matrix;

/**
 * Kernels for columns that have a double in every row. They read no row numbers, and take four
 * columns at once, which share the loads of the vector. Every sum has the order of the sparse
 * kernels, and so their bits. A caller hands over its columns in turn, and flushes at the end.
 */
final class FullColumns {
  private static final int WIDTH = 4;

  private final ColumnBlock[] blocks = new ColumnBlock[WIDTH];
  private final int[] positions = new int[WIDTH];
  private final int[] places = new int[WIDTH];
  private final double[] vector;
  private final double[] numbers;
  private int count;

  /** The numbers are the products to be set, or the coefficients to be read. */
  FullColumns(double[] vector, double[] numbers) {
    this.vector = vector;
    this.numbers = numbers;
  }

  /** Sets numbers[place] to column j times the vector, at the latest in {@link #flushDots}. */
  void dot(ColumnBlock block, int j, int place) {
    if (!block.isFull(j, vector.length)) {
      numbers[place] = block.dot(j, vector);
    } else if (hold(block, j, place)) {
      fourDots();
    }
  }

  void flushDots() {
    for (int k = 0; k < count; k++) {
      numbers[places[k]] = blocks[k].dot(positions[k], vector);
    }
    count = 0;
  }

  /** Adds numbers[place] times a full column to the vector's rows in [from, to). */
  void add(ColumnBlock block, int j, int place, int from, int to) {
    if (hold(block, j, place)) {
      fourAdds(from, to);
    }
  }

  void flushAdds(int from, int to) {
    for (int k = 0; k < count; k++) {
      blocks[k].addEntries(start(k) + from, start(k) + to, numbers[places[k]], vector);
    }
    count = 0;
  }

  /** Returns whether four columns are now held. */
  private boolean hold(ColumnBlock block, int j, int place) {
    blocks[count] = block;
    positions[count] = j;
    places[count++] = place;
    return count == WIDTH;
  }

  private int start(int k) {
    return blocks[k].start(positions[k]);
  }

  private void fourDots() {
    double[] a = blocks[0].doubles();
    double[] b = blocks[1].doubles();
    double[] c = blocks[2].doubles();
    double[] d = blocks[3].doubles();
    int atA = start(0);
    int atB = start(1);
    int atC = start(2);
    int atD = start(3);
    double[] v = vector;
    double evenA = 0;
    double evenB = 0;
    double evenC = 0;
    double evenD = 0;
    double oddA = 0;
    double oddB = 0;
    double oddC = 0;
    double oddD = 0;
    int i = 0;
    for (; i < v.length - 1; i += 2) {
      double even = v[i];
      evenA += a[atA + i] * even;
      evenB += b[atB + i] * even;
      evenC += c[atC + i] * even;
      evenD += d[atD + i] * even;
      double odd = v[i + 1];
      oddA += a[atA + i + 1] * odd;
      oddB += b[atB + i + 1] * odd;
      oddC += c[atC + i + 1] * odd;
      oddD += d[atD + i + 1] * odd;
    }
    if (i < v.length) {
      evenA += a[atA + i] * v[i];
      evenB += b[atB + i] * v[i];
      evenC += c[atC + i] * v[i];
      evenD += d[atD + i] * v[i];
    }
    numbers[places[0]] = evenA + oddA;
    numbers[places[1]] = evenB + oddB;
    numbers[places[2]] = evenC + oddC;
    numbers[places[3]] = evenD + oddD;
    count = 0;
  }

  private void fourAdds(int from, int to) {
    double[] a = blocks[0].doubles();
    double[] b = blocks[1].doubles();
    double[] c = blocks[2].doubles();
    double[] d = blocks[3].doubles();
    int atA = start(0);
    int atB = start(1);
    int atC = start(2);
    int atD = start(3);
    double timesA = numbers[places[0]];
    double timesB = numbers[places[1]];
    double timesC = numbers[places[2]];
    double timesD = numbers[places[3]];
    double[] v = vector;
    for (int i = from; i < to; i++) {
      v[i] =
          v[i]
              + timesA * a[atA + i]
              + timesB * b[atB + i]
              + timesC * c[atC + i]
              + timesD * d[atD + i];
    }
    count = 0;
  }
}
