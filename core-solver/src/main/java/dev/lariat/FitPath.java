package dev.lariat;

import dev.lariat.app.Curve;
import dev.lariat.app.Recording;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;

/** Models at falling λ, and after a cross-validation what held-out rows said of each. Immutable. */
public final class FitPath {
  private final Recording recording;
  private final List<String> warnings;

  FitPath(Recording recording, List<String> warnings) {
    this.recording = recording;
    this.warnings = warnings;
  }

  /** Largest first. A limit, or {@code maxNonzeros}, may have ended the path early. */
  public double[] lambdas() {
    return recording.outcome().path().stream()
        .mapToDouble(point -> point.solution().lambda())
        .toArray();
  }

  /** The model at one of the {@link #lambdas}, from 0. */
  public Fit fit(int point) {
    Objects.checkIndex(
        point, recording.outcome().paths().stream().mapToInt(List::size).min().orElseThrow());
    return new Fit(recording.model(point), List.of(), warnings);
  }

  /** The model that the held-out rows chose. */
  public Fit chosen() {
    curve();
    return new Fit(recording.model(), recording.trace(), warnings);
  }

  /** Whether every fit met the tolerance, those on the folds too. */
  public boolean converged() {
    return recording.outcome().misses().isEmpty();
  }

  public List<String> warnings() {
    return warnings.stream().map(Lariat::respell).toList();
  }

  /** The name of the metric beside the loss: that of {@code chooseBy}, or the loss's usual one. */
  public String metric() {
    return curve().metric().name();
  }

  /** By λ, the columns of {@code cv.csv}: "loss", "lossError", "metric" and "metricError". */
  public Map<String, double[]> heldOut() {
    return Map.of(
        "loss", column(point -> point.loss().mean()),
        "lossError", column(point -> point.loss().standardError()),
        "metric", column(point -> point.metric().mean()),
        "metricError", column(point -> point.metric().standardError()));
  }

  /** Writes a folder as {@code lariat path} or {@code lariat cv} does; see {@link Fit#save}. */
  public void save(String folder) {
    Lariat.publish(folder, recording::write);
  }

  private Curve curve() {
    return recording
        .outcome()
        .curve()
        .orElseThrow(
            () -> new IllegalStateException("only crossValidate and validate hold rows out"));
  }

  private double[] column(ToDoubleFunction<Curve.Point> field) {
    return curve().points().stream().mapToDouble(field).toArray();
  }
}
