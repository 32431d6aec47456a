package dev.lariat;

import static dev.lariat.base.WrongCallException.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lariat.app.files.ModelFile;
import dev.lariat.app.files.SavedModel;
import dev.lariat.app.files.TraceFile;
import dev.lariat.app.model.LinearModel;
import dev.lariat.app.model.Model;
import dev.lariat.app.report.Report;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.files.Json;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.storage.LocalStorage;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.read.text.Numbers;
import dev.lariat.objective.loss.Link;
import dev.lariat.objective.loss.Metric;
import dev.lariat.solve.common.Progress;
import dev.lariat.solve.common.Solution;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A fitted model with its certificate. Immutable. Check {@link #converged} before trusting it.
 *
 * <p>A model has one output, or with a score per class one for each of its {@link #classes}. The
 * methods that take no output are for the first kind.
 */
public final class Fit {
  final Model model;
  private final Solution solution;
  private final List<Progress> trace;
  private final List<String> warnings;

  Fit(Model model, List<Progress> trace, List<String> warnings) {
    this.model = model;
    this.solution = ModelFile.solution(model.fields());
    this.trace = trace;
    this.warnings = warnings.stream().map(Lariat::respell).toList();
  }

  /**
   * Reads a folder that {@link #save}, {@code lariat fit}, {@code lariat cv} or a Spark stage
   * wrote.
   */
  public static Fit load(String folder) {
    return new Fit(
        Lariat.respelling(() -> Model.read(new LocalStorage(), folder, null)),
        List.of(),
        List.of());
  }

  /** The page of {@code lariat report} on a saved model, path or cross-validation. */
  public static String report(String folder) {
    return Report.html(SavedModel.open(new LocalStorage(), folder));
  }

  /**
   * Writes a folder as {@code lariat fit} does. It replaces one that Lariat wrote, and no other.
   */
  public void save(String folder) {
    Lariat.publish(
        folder,
        output -> {
          model.write(output.storage(), output::file, ModelFile.NAME);
          try (TraceFile file = new TraceFile(output.storage(), output.file(TraceFile.NAME))) {
            trace.forEach(file::write);
          }
        });
  }

  /** The text of {@code model.json}: the certificate, and how the model was made. */
  public String json() {
    return new String(Json.bytes(model.fields()), UTF_8);
  }

  /** What the reader and the solver had to say. A loaded model has none. */
  public List<String> warnings() {
    return warnings;
  }

  public double lambda() {
    return solution.lambda();
  }

  /** The labels' spellings: none for a regression, and of two classes that of −1 first. */
  public List<String> classes() {
    return model.classes();
  }

  /** How scores become predictions: "identity", "log", "sign", "logit" or "softmax". */
  public String link() {
    return model.loss().link().name().toLowerCase(Locale.ROOT);
  }

  public int outputs() {
    return model.outputs().size();
  }

  /** The features whose coefficients are not 0, ascending. */
  public long[] features() {
    return only().coefficients().ids().clone();
  }

  public long[] features(int output) {
    return model.outputs().get(output).coefficients().ids().clone();
  }

  /** The coefficients of {@link #features(int)}, in the input's units. */
  public double[] coefficients(int output) {
    return model.outputs().get(output).coefficients().values().clone();
  }

  /** The names of {@link #features(int)}; none if the data had none. */
  public List<String> names(int output) {
    return List.copyOf(model.outputs().get(output).names());
  }

  /** A feature's coefficient, in the input's units. */
  public double coefficient(long feature) {
    return only().coefficients().get(feature, 0);
  }

  public double intercept() {
    return only().intercept();
  }

  public double intercept(int output) {
    return model.outputs().get(output).intercept();
  }

  public double objective() {
    return solution.objective();
  }

  /**
   * The objective is at most this far above the optimum. NaN where there is no such bound: at λ =
   * 0, and for MCP and SCAD.
   */
  public double gap() {
    return solution.gap();
  }

  /** For MCP and SCAD, the largest violation of the optimality conditions over λ; else NaN. */
  public double stationarity() {
    return solution.stationarity();
  }

  /** Whether the tolerance was met. If not, the gap still holds. */
  public boolean converged() {
    return solution.converged();
  }

  public long rounds() {
    return solution.rounds();
  }

  /** a·x + b for a dense row. */
  public double score(double[] row) {
    Coefficients coefficients = only().coefficients();
    double score = intercept();
    for (int k = 0; k < coefficients.size() && coefficients.ids()[k] < row.length; k++) {
      score += coefficients.values()[k] * row[(int) coefficients.ids()[k]];
    }
    return score;
  }

  /** a·x + b for a sparse row. */
  public double score(long[] features, double[] values) {
    require(features.length == values.length, "a row needs one value for each of its features");
    double score = intercept();
    for (int k = 0; k < features.length; k++) {
      score += coefficient(features[k]) * values[k];
    }
    return score;
  }

  /**
   * What the model predicts at a score: the mean, or one of the two labels that it was given. For
   * labels that are words, it is a position among the {@link #classes}.
   */
  public double prediction(double score) {
    only();
    return classes().isEmpty() ? model.loss().link().mean(score) : labels()[Link.winner(score)];
  }

  /** a·x + b plus any offset, by output and row. */
  public double[][] scores(Data data) {
    try (Dataset loaded = data.held.load(Lariat.everyCore(), 1)) {
      return model.scores(loaded);
    }
  }

  /** Each row's prediction, as that of {@link #prediction}. */
  public double[] predict(Data data) {
    double[] labels = labels();
    Link link = model.loss().link();
    return byRow(data)
        .mapToDouble(z -> labels.length == 0 ? link.mean(z[0]) : labels[Link.winner(z)])
        .toArray();
  }

  /** By row, the probability of each of the {@link #classes}. */
  public double[][] probabilities(Data data) {
    require(
        model.loss().link().hasProbabilities(),
        "the " + model.loss().name() + " loss gives no probabilities");
    return byRow(data).map(model.loss().link()::probabilities).toArray(double[][]::new);
  }

  /** The loss's metrics, such as "auc" or "rmse", on the rows whose label the model can predict. */
  public Map<String, Double> evaluate(Data data) {
    return model.evaluate(data.held.labels(), scores(data)).values(Metric::name);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "Fit[%s, objective %.10g, gap %.2g, %d non-zeros]",
        converged() ? "converged" : "not converged",
        objective(),
        gap(),
        solution.nonzeros());
  }

  private LinearModel only() {
    if (outputs() > 1) {
      throw new WrongCallException(
          "this model has " + outputs() + " outputs, one per class: name one");
    }
    return model.outputs().get(0);
  }

  /** The classes as numbers, or their positions unless all are numbers. */
  private double[] labels() {
    double[] numbers = classes().stream().mapToDouble(Numbers::parse).toArray();
    return Arrays.stream(numbers).anyMatch(Double::isNaN)
        ? IntStream.range(0, numbers.length).asDoubleStream().toArray()
        : numbers;
  }

  private Stream<double[]> byRow(Data data) {
    double[][] scores = scores(data);
    return IntStream.range(0, data.rows())
        .mapToObj(row -> Arrays.stream(scores).mapToDouble(output -> output[row]).toArray());
  }
}
