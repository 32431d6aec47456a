package dev.lariat.objective.loss;

import dev.lariat.base.matrix.Vectors;

/**
 * Minimises f(z + t) over t by Newton's method, kept inside a bracket that it finds first.
 *
 * @param last the last expansion that the search took
 */
record ShiftSearch(double shift, Expansion last) {
  static ShiftSearch run(MeanLoss loss, Expansion start) {
    double below = Double.NEGATIVE_INFINITY;
    double above = Double.POSITIVE_INFINITY;
    double shift = 0;
    double reach = loss.quadratic() ? Double.POSITIVE_INFINITY : 1;
    double lastMove = Double.POSITIVE_INFINITY;
    Expansion here = start;
    for (int iteration = 0; iteration < 2000; iteration++) {
      double slope = Vectors.sum(here.slopes());
      double size = Vectors.meanSize(here.slopes()) * loss.rows();
      if (Math.abs(slope) <= 1e-15 * size && Double.isFinite(size)) {
        break;
      }
      above = slope > 0 ? shift : above;
      below = slope > 0 ? below : shift;
      double next = shift - slope / Vectors.sum(here.curvature());
      double move = Math.abs(next - shift);
      if (Double.isFinite(above - below)) {
        next = next >= below && next <= above && move < lastMove / 2 ? next : (below + above) / 2;
      } else if (!(move <= reach && move < lastMove / 2)) {
        reach = Double.isFinite(reach) ? 2 * reach : 2 * move;
        next = shift - Math.signum(slope) * reach / 2;
      }
      lastMove = Math.abs(next - shift);
      if (next == below || next == above || Math.abs(slope) <= 1e-13 * size) {
        return new ShiftSearch(next, here);
      }
      shift = next;
      double[] shifted = start.scores().clone();
      Vectors.shift(shifted, shift);
      here = loss.expand(shifted);
    }
    return new ShiftSearch(shift, here);
  }
}
