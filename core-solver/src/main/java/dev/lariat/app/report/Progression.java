package dev.lariat.app.report;

import dev.lariat.app.files.ModelFile;
import dev.lariat.app.files.SavedModel;
import dev.lariat.base.files.JsonObject;
import dev.lariat.solve.common.Progress;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The sections that come from the trace: how the gap fell, and where the time went. */
final class Progression {
  private static final int MOST_POINTS = 1200;
  private static final int MOST_DOTS = 40;
  private static final int MOST_ENDS = 200;
  private static final int MOST_PHASES = 12;

  /** A relative gap below the precision of a double is drawn at it. */
  private static final double LEAST_GAP = 1e-16;

  private final SavedModel model;
  private final Thinned<Progress> gaps = new Thinned<>(MOST_POINTS);
  private final Thinned<Progress> objectives = new Thinned<>(MOST_POINTS);
  private final Map<String, Double> phases = new LinkedHashMap<>();
  private double secondsSoFar;

  /** The last round with a gap at each λ. */
  private final Thinned<Progress> ends = new Thinned<>(MOST_ENDS);

  private @Nullable Progress latest;

  Progression(SavedModel model) {
    this.model = model;
    model.trace(this::add);
    if (latest != null) {
      ends.accept(latest);
    }
  }

  private void add(Progress round) {
    if (Double.isFinite(round.gap()) && Double.isFinite(round.objective())) {
      gaps.accept(round);
      if (latest != null && Double.compare(latest.lambda(), round.lambda()) != 0) {
        ends.accept(latest);
      }
      latest = round;
    }
    if (Double.isFinite(round.objective())) {
      objectives.accept(round);
    }
    double exchange = round.seconds() - secondsSoFar - round.driverSeconds();
    secondsSoFar = round.seconds();
    if (exchange > 0 && (phases.size() < MOST_PHASES || phases.containsKey(round.phase()))) {
      phases.merge(round.phase(), exchange, Double::sum);
    }
  }

  String convergence() {
    boolean certified = !gaps.items().isEmpty();
    Thinned<Progress> shown = certified ? gaps : objectives;
    List<Progress> rounds = shown.items();
    if (rounds.isEmpty()) {
      return "";
    }
    String lead =
        certified
            ? "The duality gap bounds how far the objective is above the optimum."
            : "This run has no gap, so the objective is shown.";
    if (ends.items().size() > 1) {
      lead += " It rises again with each new λ, and the dots show where fits ended.";
    } else if (model.kind() == SavedModel.Kind.ONE_VS_REST && !ModelFile.isJoint(model.fields())) {
      lead += " It rises again with each class.";
    }
    if (!shown.complete()) {
      lead += " The plots show an evenly spaced sample of the rounds.";
    }
    return Html.section(
        "Convergence",
        lead,
        "<div class=pair>"
            + chart("round", round -> (double) round.round(), 1, rounds, certified)
            + chart("seconds", Progress::seconds, 0, rounds, certified)
            + "</div>");
  }

  private String chart(
      String title,
      ToDoubleFunction<Progress> place,
      double step,
      List<Progress> rounds,
      boolean certified) {
    double[] xs = rounds.stream().mapToDouble(place).toArray();
    double[] ys =
        rounds.stream().mapToDouble(certified ? Progression::gap : Progress::objective).toArray();
    Axis x = Axis.linear(title, DoubleStream.concat(DoubleStream.of(0), Arrays.stream(xs)), step);
    double tolerance = Facts.settings(model).numberOrNaN("tolerance");
    DoubleStream range = DoubleStream.concat(Arrays.stream(ys), DoubleStream.of(tolerance));
    Axis y =
        certified
            ? Axis.logarithmic("Gap ÷ objective", range)
            : Axis.linear("Objective", Arrays.stream(ys), 0);
    List<Progress> lasts = ends.items();
    Chart chart = new Chart(x, y).line(xs, ys, lasts.size() > 1 ? "thin faint" : "c0", y.title());
    if (lasts.size() > 1) {
      double[] lastGaps = lasts.stream().mapToDouble(Progression::gap).toArray();
      chart.dots(lasts.stream().mapToDouble(place).toArray(), lastGaps, "c0");
    } else if (xs.length <= MOST_DOTS) {
      chart.dots(xs, ys, "c0");
    }
    if (certified && tolerance > 0) {
      chart.level(tolerance, "c2", "tolerance " + Figures.number(tolerance, 3));
    }
    return chart.html();
  }

  String time() {
    if (!model.fields().has("seconds")) {
      return "";
    }
    JsonObject seconds = model.fields().object("seconds");
    double read = seconds.number("read");
    double solve = seconds.number("solve");
    double total = Math.max(seconds.number("total"), read + solve);
    double inRounds = phases.values().stream().mapToDouble(Double::doubleValue).sum();
    Map<String, Double> parts = new LinkedHashMap<>();
    parts.put("Reading the data", read);
    // A run that continued from a checkpoint may have a trace that is longer than its own time.
    double scale = inRounds > solve ? solve / inRounds : 1;
    phases.forEach((phase, spent) -> parts.put("Rounds: " + Html.name(phase), scale * spent));
    parts.put("Solving on the driver", Math.max(0, solve - inRounds));
    parts.put("Starting and writing", Math.max(0, total - read - solve));
    StringBuilder bars = new StringBuilder();
    double before = 0;
    for (Map.Entry<String, Double> part : parts.entrySet()) {
      double share = total > 0 ? part.getValue() / total : 0;
      String colour = part.getKey().matches("(Rounds|Solving).*") ? "c0" : "faint";
      bars.append(
          Html.bar(
              part.getKey(), before, before + share, colour, Figures.seconds(part.getValue())));
      before += share;
    }
    String lead = Figures.seconds(total) + " in all, " + Figures.seconds(solve) + " of it solving.";
    return Html.section("Where the time went", lead, Html.bars(bars));
  }

  private static double gap(Progress round) {
    return round.objective() > 0 ? Math.max(LEAST_GAP, round.gap() / round.objective()) : LEAST_GAP;
  }
}
