package dev.lariat.app.report;

import static dev.lariat.app.report.Html.fill;

/**
 * A chart in inline SVG. Places are percentages and sizes are pixels, so it fills any width while
 * its text and lines keep their size. Styles are classes of the style sheet; labels are markup.
 */
final class Chart {
  private final Axis x;
  private final Axis y;
  private final StringBuilder shapes = new StringBuilder();
  private final StringBuilder marks = new StringBuilder();
  private final StringBuilder legend = new StringBuilder();

  Chart(Axis x, Axis y) {
    this.x = x;
    this.y = y;
  }

  /** A line through the points that are numbers. Its name shows under the pointer. */
  Chart line(double[] xs, double[] ys, String style, String name) {
    shapes.append(
        fill(
            "<polyline class=\"%s\" points=\"%s\"><title>%s</title></polyline>\n",
            style, points(xs, ys, false), name));
    return xs.length == 1 ? dots(xs, ys, style) : this;
  }

  Chart dots(double[] xs, double[] ys, String style) {
    for (int k = 0; k < xs.length; k++) {
      if (!Double.isNaN(xs[k]) && !Double.isNaN(ys[k])) {
        marks.append(
            fill(
                "<circle class=\"%s\" cx=\"%.1f%%\" cy=\"%.1f%%\" r=\"%s\"/>",
                style, left(xs[k]), top(ys[k]), xs.length > 50 ? "1.7" : "3"));
      }
    }
    return this;
  }

  Chart band(double[] xs, double[] lower, double[] upper, String style) {
    shapes.append(
        fill(
            "<polygon class=\"%s\" points=\"%s%s\"/>\n",
            style, points(xs, lower, false), points(xs, upper, true)));
    return this;
  }

  /** A dashed line across, at a height. */
  Chart level(double value, String style, String label) {
    marks.append(across(top(value), "dashed " + style));
    return key("dashed " + style, label);
  }

  /** A dashed line from top to bottom. */
  Chart marker(double value, String style, String label) {
    marks.append(upright(left(value), "dashed " + style));
    return key("dashed " + style, label);
  }

  Chart key(String style, String label) {
    legend.append(fill("<li><i class=\"%s\"></i><bdi>%s</bdi>", style, label));
    return this;
  }

  String html() {
    StringBuilder grid = new StringBuilder();
    for (double tick : y.ticks()) {
      grid.append(across(top(tick), "grid"));
      grid.append(fill("<text class=y x=\"-6\" y=\"%.1f%%\">%s</text>", top(tick), label(tick)));
    }
    for (double tick : x.ticks()) {
      grid.append(upright(left(tick), "grid"));
      grid.append(
          fill("<text x=\"%.1f%%\" y=\"100%%\" dy=\"16\">%s</text>", left(tick), label(tick)));
    }
    int longest = y.ticks().stream().mapToInt(tick -> label(tick).length()).max().orElse(0);
    return fill(
        "<figure><figcaption>%1$s</figcaption><div class=plot style=\"padding-left:%7$dpx\">"
            + "<svg role=img aria-label=\"%1$s against %2$s\">%3$s\n"
            + "<svg viewBox=\"0 0 100 100\" preserveAspectRatio=none>\n%4$s</svg>%5$s"
            + "<text x=\"50%%\" y=\"100%%\" dy=\"34\">%2$s</text></svg></div>"
            + "<ul class=legend>%6$s</ul></figure>\n",
        y.title(), x.title(), grid, shapes, marks, legend, 10 + 8 * Math.max(4, longest));
  }

  private static String label(double tick) {
    return Figures.number(tick, 7);
  }

  private static String across(double top, String style) {
    return fill("<line class=\"%s\" x2=\"100%%\" y1=\"%2$.1f%%\" y2=\"%2$.1f%%\"/>", style, top);
  }

  private static String upright(double left, String style) {
    return fill("<line class=\"%s\" y2=\"100%%\" x1=\"%2$.1f%%\" x2=\"%2$.1f%%\"/>", style, left);
  }

  private String points(double[] xs, double[] ys, boolean backwards) {
    StringBuilder points = new StringBuilder();
    for (int step = 0; step < xs.length; step++) {
      int k = backwards ? xs.length - 1 - step : step;
      if (!Double.isNaN(xs[k]) && !Double.isNaN(ys[k])) {
        points.append(fill("%.1f,%.1f ", left(xs[k]), top(ys[k])));
      }
    }
    return points.toString();
  }

  private double left(double value) {
    return 100 * x.share(value);
  }

  private double top(double value) {
    return 100 - 100 * y.share(value);
  }
}
