package dev.lariat;

import dev.lariat.app.Fitter;
import dev.lariat.base.BadInputException;
import dev.lariat.base.Workers;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.ThreadPartitions;
import dev.lariat.objective.loss.Targets;
import dev.lariat.solve.Methods;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Fits a linear model on threads: minimises the weighted mean loss plus the penalty. Immutable:
 * each option returns a new object. What cannot be fitted throws an {@link
 * IllegalArgumentException}.
 *
 * <pre>{@code
 * Fit fit = Lariat.of(Loss.logistic(), Penalty.lasso(1e-3)).tolerance(1e-8).fit(data);
 * }</pre>
 */
public final class Lariat {
  private static final int DEFAULT_PARTITIONS = 8;

  private final Loss loss;
  private final Penalty penalty;
  private final Settings settings;
  private final boolean intercept;
  private final String method;
  private final int partitions;

  private Lariat(
      Loss loss,
      Penalty penalty,
      Settings settings,
      boolean intercept,
      String method,
      int partitions) {
    this.loss = loss;
    this.penalty = penalty;
    this.settings = settings;
    this.intercept = intercept;
    this.method = method;
    this.partitions = partitions;
  }

  /** A solver with an intercept, a tolerance of 1e-6, a fixed seed and no limits. */
  public static Lariat of(Loss loss, Penalty penalty) {
    return new Lariat(loss, penalty, Settings.DEFAULT, true, "auto", 0);
  }

  public Lariat intercept(boolean fitted) {
    return new Lariat(loss, penalty, settings, fitted, method, partitions);
  }

  /** Stops when gap ≤ tolerance × objective. */
  public Lariat tolerance(double tolerance) {
    return with(settings.withTolerance(tolerance));
  }

  public Lariat maxRounds(long rounds) {
    return with(settings.withMaxRounds(rounds));
  }

  public Lariat maxSeconds(double seconds) {
    return with(settings.withMaxSeconds(seconds));
  }

  public Lariat seed(long seed) {
    return with(settings.withSeed(seed));
  }

  /** The result does not depend on the number of threads, which by default is that of the cores. */
  public Lariat threads(int threads) {
    return with(settings.withThreads(threads));
  }

  /** A published method by its name on the command line, such as "ucdc", with its defaults. */
  public Lariat method(String name) {
    return new Lariat(loss, penalty, settings, intercept, Methods.named(name).name(), partitions);
  }

  /** Column partitions: by default 8, and 1 for a published method, which is then the paper's. */
  public Lariat partitions(int count) {
    WrongCallException.require(count >= 1, "the number of partitions must be at least 1");
    return new Lariat(loss, penalty, settings, intercept, method, count);
  }

  public Fit fit(Data data) {
    return solve(data, null);
  }

  /** Fits from an earlier model, which saves time when the data or the penalty changed little. */
  public Fit fit(Data data, Fit warmStart) {
    return solve(data, warmStart);
  }

  private Lariat with(Settings changed) {
    return new Lariat(loss, penalty, changed, intercept, method, partitions);
  }

  private Fit solve(Data data, @Nullable Fit warmStart) {
    Targets targets = data.targets;
    DoubleUnaryOperator prediction = loss.formula::prediction;
    if (loss.formula.classifies()) {
      double[] classes =
          Arrays.stream(targets.labels()).map(label -> label + 0.0).sorted().distinct().toArray();
      if (classes.length != 2) {
        throw new BadInputException("the " + loss + " loss needs 2 classes, not " + classes.length);
      }
      double[] signs =
          Arrays.stream(targets.labels()).map(label -> label == classes[1] ? 1 : -1).toArray();
      targets = new Targets(signs, targets.weights(), targets.offsets());
      prediction = score -> classes[score > 0 ? 1 : 0];
    } else if (!Arrays.stream(targets.labels()).allMatch(loss.formula.labels()::allows)) {
      throw new BadInputException(
          "the " + loss + " loss needs labels that are " + loss.formula.labels().rule());
    }
    Problem problem = new Problem(loss.formula, targets, penalty.shape, intercept);
    int count = partitions > 0 ? partitions : method.equals("auto") ? DEFAULT_PARTITIONS : 1;
    try (Partitions split =
            ThreadPartitions.split(
                data.columns, targets.rows(), count, new Workers(settings.threads()));
        Fitter fitter =
            new Fitter(split, problem, settings, Methods.named(method), Monitor.SILENT)) {
      if (warmStart != null) {
        fitter.warmStart(warmStart.coefficients(), warmStart.intercept());
      }
      Solution solution = fitter.solve(penalty.lambda);
      List<Coefficients> parts = new ArrayList<>();
      fitter.coefficients(parts::add);
      return new Fit(Coefficients.join(parts), solution, prediction);
    }
  }
}
