package dev.lariat.app.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Places values along one side of a chart.
 *
 * @param start the value at the left or the bottom, or its logarithm on a logarithmic axis
 */
record Axis(String title, boolean logarithmic, double start, double end, List<Double> ticks) {
  private static final int MOST_STEPS = 5;
  private static final double LEAST_DECADES = 0.01;

  /** Spans the finite values. Its ticks are round numbers, and at least {@code leastStep} apart. */
  static Axis linear(String title, DoubleStream values, double leastStep) {
    double[] span = span(values);
    double rough = Math.max(leastStep, (span[1] - span[0]) / MOST_STEPS);
    double power = Math.pow(10, Math.floor(Math.log10(rough)));
    double step =
        DoubleStream.of(1, 2, 5)
            .map(k -> k * power)
            .filter(s -> s >= rough)
            .min()
            .orElse(10 * power);
    List<Double> ticks = new ArrayList<>();
    for (long k = (long) Math.ceil(span[0] / step); k * step <= span[1]; k++) {
      ticks.add(k * step);
    }
    return new Axis(title, false, span[0], span[1], ticks);
  }

  /** Spans the positive values. Its ticks are powers of 10, unless too few lie in the span. */
  static Axis logarithmic(String title, DoubleStream values) {
    double[] span = span(values.map(Math::log10));
    if (span[1] - span[0] < LEAST_DECADES) {
      span = new double[] {span[0] - LEAST_DECADES, span[1] + LEAST_DECADES};
    }
    int stride = (int) Math.ceil((span[1] - span[0]) / MOST_STEPS);
    List<Double> ticks = new ArrayList<>();
    for (int power = (int) Math.ceil(span[0]); power <= span[1]; power++) {
      if (power % stride == 0) {
        ticks.add(Math.pow(10, power));
      }
    }
    if (ticks.size() < 2) {
      DoubleStream ends = DoubleStream.of(span).map(power -> Math.pow(10, power));
      ticks = linear(title, ends, 0).ticks.stream().filter(tick -> tick > 0).toList();
    }
    Axis axis = new Axis(title, true, span[0], span[1], ticks);
    return new Axis(title, true, span[0], span[1], axis.spaced());
  }

  Axis reversed() {
    return new Axis(title, logarithmic, end, start, ticks);
  }

  /** From 0 at the start to 1 at the end. A value beyond an end is put at that end. */
  double share(double value) {
    double place = logarithmic ? Math.log10(value) : value;
    return Math.max(0, Math.min(1, (place - start) / (end - start)));
  }

  /** The ticks that lie inside and leave room for their labels. */
  private List<Double> spaced() {
    List<Double> kept = new ArrayList<>();
    for (double tick : ticks) {
      boolean room = kept.isEmpty() || share(tick) - share(kept.get(kept.size() - 1)) > 0.18;
      if (room && share(tick) > 0 && share(tick) < 1) {
        kept.add(tick);
      }
    }
    return kept;
  }

  /** The least and the largest finite value, moved apart a little. */
  private static double[] span(DoubleStream values) {
    DoubleSummaryStatistics seen =
        values.filter(value -> Math.abs(value) < 1e300).summaryStatistics();
    if (seen.getCount() == 0) {
      return new double[] {-1.1, 1.1};
    }
    double size = Math.max(Math.abs(seen.getMin()), Math.abs(seen.getMax()));
    double width = seen.getMax() - seen.getMin();
    double margin = size < 1e-300 ? 1 : width > 1e-5 * size ? 0.03 * width : 0.1 * size;
    return new double[] {seen.getMin() - margin, seen.getMax() + margin};
  }
}
