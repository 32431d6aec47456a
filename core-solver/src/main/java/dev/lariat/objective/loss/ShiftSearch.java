package dev.lariat.objective.loss;

import dev.lariat.base.matrix.Vectors;
import java.util.function.DoubleFunction;

/**
 * Minimises f(z + t) over t by Newton's method, kept inside a bracket that it finds first.
 *
 * @param last the last expansion that the search took
 */
public record ShiftSearch(double shift, Expansion last) {
  /** The sums over all rows of the loss's slopes, of their sizes, and of its curvatures. */
  public record Slope(double sum, double size, double curvature) {}

  static ShiftSearch run(MeanLoss loss, Expansion start) {
    Expansion[] last = {start};
    double best =
        find(
            loss.quadratic(),
            shift -> {
              if (shift != 0 || last[0].scores() != start.scores()) {
                double[] shifted = start.scores().clone();
                Vectors.shift(shifted, shift);
                last[0] = loss.expand(shifted);
              }
              double[] slopes = last[0].slopes();
              double size = Vectors.meanSize(slopes) * loss.rows();
              return new Slope(Vectors.sum(slopes), size, Vectors.sum(last[0].curvature()));
            });
    return new ShiftSearch(best, last[0]);
  }

  /** The best t, from the slopes at the values of t that it asks for, beginning with 0. */
  public static double find(boolean quadratic, DoubleFunction<Slope> slopeAt) {
    double below = Double.NEGATIVE_INFINITY;
    double above = Double.POSITIVE_INFINITY;
    double shift = 0;
    double reach = quadratic ? Double.POSITIVE_INFINITY : 1;
    double lastMove = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < 2000; iteration++) {
      Slope current = slopeAt.apply(shift);
      double slope = current.sum();
      double size = current.size();
      if (Math.abs(slope) <= 1e-15 * size && Double.isFinite(size)) {
        break;
      }
      above = slope > 0 ? shift : above;
      below = slope > 0 ? below : shift;
      double next = shift - slope / current.curvature();
      double move = Math.abs(next - shift);
      if (Double.isFinite(above - below)) {
        next = next >= below && next <= above && move < lastMove / 2 ? next : (below + above) / 2;
      } else if (!(move <= reach && move < lastMove / 2)) {
        reach = Double.isFinite(reach) ? 2 * reach : 2 * move;
        next = shift - Math.signum(slope) * reach / 2;
      }
      lastMove = Math.abs(next - shift);
      if (next == below || next == above || Math.abs(slope) <= 1e-13 * size) {
        return next;
      }
      shift = next;
    }
    return shift;
  }
}
