package dev.lariat.app.report;

import dev.lariat.app.files.SavedModel;
import dev.lariat.base.files.CoefficientsFile.Line;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** A model's largest coefficients, found in one pass that holds no others. */
final class Largest {
  private static final Comparator<Line> BY_SIZE =
      Comparator.comparingDouble((Line line) -> Math.abs(line.value()))
          .thenComparingLong(line -> -line.feature());

  private Largest() {}

  /** The largest in size first. */
  static List<Line> of(SavedModel model, int count) {
    PriorityQueue<Line> kept = new PriorityQueue<>(BY_SIZE);
    model.coefficients(
        line -> {
          if (kept.size() < count || BY_SIZE.compare(line, kept.element()) > 0) {
            kept.add(line);
          }
          if (kept.size() > count) {
            kept.remove();
          }
        });
    return kept.stream().sorted(BY_SIZE.reversed()).toList();
  }

  static String label(Line line) {
    return line.name().isEmpty() ? "feature " + line.feature() : Html.name(line.name());
  }

  /** Bars to either side of 0. */
  static String bars(List<Line> lines) {
    if (lines.isEmpty()) {
      return "<p>Every coefficient is 0.</p>\n";
    }
    double unit = Math.abs(lines.get(0).value());
    double least = Math.min(0, lines.stream().mapToDouble(Line::value).min().orElseThrow() / unit);
    double most = Math.max(0, lines.stream().mapToDouble(Line::value).max().orElseThrow() / unit);
    double zero = -least / (most - least);
    StringBuilder bars = new StringBuilder();
    for (Line line : lines) {
      double tip = zero + line.value() / unit / (most - least);
      bars.append(
          Html.bar(
              label(line),
              Math.min(zero, tip),
              Math.max(zero, tip),
              line.value() > 0 ? "c0" : "c1",
              Figures.number(line.value(), 3)));
    }
    return Html.bars(bars);
  }
}
