package dev.lariat.app.report;

import dev.lariat.app.files.CvFile;
import dev.lariat.app.files.PathFile;
import dev.lariat.app.files.SavedModel;
import dev.lariat.base.files.CoefficientsFile.Line;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What is drawn against λ: the coefficients, their number, and the held-out scores. */
final class PathCharts {
  private static final int MOST_POINTS = 128;
  private static final int COLOURS = 8;

  private PathCharts() {}

  /** The paths of the given features, and of the largest at each quarter of the way. */
  static String coefficients(SavedModel model, List<Line> largest) {
    List<PathFile.Line> path = model.path();
    List<Line> features = new ArrayList<>(largest);
    for (int quarter = 1; quarter <= 4; quarter++) {
      features.addAll(Largest.of(model.modelAt((path.size() - 1) * quarter / 4), 5));
    }
    List<Integer> points =
        Thinned.of(IntStream.range(0, path.size()).boxed().toList(), MOST_POINTS);
    Map<Long, Trail> trails = new LinkedHashMap<>();
    for (Line line : features) {
      trails.putIfAbsent(line.feature(), new Trail(Largest.label(line), points.size()));
    }
    for (int k = 0; k < points.size(); k++) {
      int at = k;
      model
          .modelAt(points.get(k))
          .coefficients(
              line -> {
                Trail trail = trails.get(line.feature());
                if (trail != null) {
                  trail.values[at] = line.value();
                }
              });
    }
    double[] lambdas = column(points, point -> path.get(point).lambda());
    List<Trail> drawn = List.copyOf(trails.values());
    DoubleStream values = drawn.stream().flatMapToDouble(trail -> Arrays.stream(trail.values));
    Axis y = Axis.linear("Coefficient", DoubleStream.concat(DoubleStream.of(0), values), 0);
    Chart chart = new Chart(lambdaAxis(lambdas), y);
    for (int k = drawn.size() - 1; k >= 0; k--) {
      String style = k < COLOURS ? "c" + k : "thin faint";
      chart.line(lambdas, drawn.get(k).values, style, drawn.get(k).label);
    }
    for (int k = 0; k < Math.min(COLOURS, drawn.size()); k++) {
      chart.key("c" + k, drawn.get(k).label);
    }
    double[] sizes = column(points, point -> (double) path.get(point).nonzeros());
    DoubleStream range = DoubleStream.concat(DoubleStream.of(0), Arrays.stream(sizes));
    Chart size = new Chart(lambdaAxis(lambdas), Axis.linear("Non-zero coefficients", range, 1));
    size.line(lambdas, sizes, "c0", "non-zeros");
    if (model.kind() == SavedModel.Kind.CV) {
      chart.marker(model.solution().lambda(), "ink", "chosen λ");
      size.marker(model.solution().lambda(), "ink", "chosen λ");
    }
    return "<div class=pair>" + chart.html() + size.html() + "</div>";
  }

  static String crossValidation(List<CvFile.Line> lines, String metric) {
    return "<div class=pair>"
        + curve(lines, "loss", CvFile.Line::loss, CvFile.Line::lossError)
        + curve(lines, metric, CvFile.Line::metric, CvFile.Line::metricError)
        + "</div>";
  }

  private static String curve(
      List<CvFile.Line> all,
      String measure,
      ToDoubleFunction<CvFile.Line> mean,
      ToDoubleFunction<CvFile.Line> error) {
    String title = "Held-out " + measure;
    List<CvFile.Line> lines = Thinned.of(all, MOST_POINTS);
    double[] lambdas = column(lines, CvFile.Line::lambda);
    double[] lower = column(lines, line -> mean.applyAsDouble(line) - error.applyAsDouble(line));
    double[] upper = column(lines, line -> mean.applyAsDouble(line) + error.applyAsDouble(line));
    DoubleStream range = DoubleStream.concat(Arrays.stream(lower), Arrays.stream(upper));
    Chart chart = new Chart(lambdaAxis(lambdas), Axis.linear(title, range, 0));
    chart.band(lambdas, lower, upper, "c0").line(lambdas, column(lines, mean), "c0", title);
    for (CvFile.Line line : all) {
      String score =
          " (λ = "
              + Figures.number(line.lambda(), 3)
              + "): "
              + measure
              + " "
              + Figures.number(mean.applyAsDouble(line), 4);
      if (line.oneStandardError()) {
        chart.marker(line.lambda(), "c1", "one standard error" + score);
      }
      if (line.best()) {
        chart.marker(line.lambda(), "c2", "best" + score);
      }
    }
    return chart.html();
  }

  private static Axis lambdaAxis(double[] lambdas) {
    return Arrays.stream(lambdas).allMatch(lambda -> lambda > 0)
        ? Axis.logarithmic("λ, falling", Arrays.stream(lambdas)).reversed()
        : Axis.linear("λ", Arrays.stream(lambdas), 0);
  }

  private static <T> double[] column(List<T> items, ToDoubleFunction<T> value) {
    return items.stream().mapToDouble(value).toArray();
  }

  /** One feature's coefficient at each point that is drawn. */
  private static final class Trail {
    final String label;
    final double[] values;

    Trail(String label, int points) {
      this.label = label;
      this.values = new double[points];
    }
  }
}
