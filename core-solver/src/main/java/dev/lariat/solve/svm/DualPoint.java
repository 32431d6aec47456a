package dev.lariat.solve.svm;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.RowVector;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.solve.common.Reserve;
import dev.lariat.solve.common.Run;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** The driver's view of the dual variables, which lie in the partitions of the examples. */
final class DualPoint {
  /**
   * The intercept acts like a feature with this share of an example's squared norm. A larger one
   * slows the coordinate steps, a smaller one the multiplier. All K partitions answer an imbalance
   * at once, so each gets a K-th.
   */
  private static final double INTERCEPT_SHARE = 0.25;

  /** A model's hinge examples this near the margin are taken to lie on it. */
  private static final double ON_MARGIN = 1e-3;

  private final Run run;
  private final DualData data;
  private Multiplier multiplier = new Multiplier();
  private Lagrangian dual;
  private double[] shared;
  private Balance balance = Balance.EVEN;
  private boolean guessed;
  private long steps;

  /** The point α = 0. {@link #aimAt} must follow. */
  DualPoint(Run run, DualData data, double intercept) {
    this.run = run;
    this.data = data;
    this.shared = new double[data.features().count() + 1];
    boolean linear = data.regulariser().get().linear();
    this.dual = new Lagrangian(data.rows(), data.regulariser(), linear, 1, intercept, 0);
    data.examples().reset();
  }

  /** left + scale · right, as a new vector. */
  static double[] sum(double[] left, double scale, double[] right) {
    double[] sum = new double[left.length];
    for (int j = 0; j < sum.length; j++) {
      sum[j] = left[j] + scale * right[j];
    }
    return sum;
  }

  /** Turns to another ridge weight. The variables stay. */
  void aimAt(double ridge) {
    double squaredNorm = data.features().meanSquaredNorm();
    double stiffness = squaredNorm > 0 ? INTERCEPT_SHARE * squaredNorm / ridge / partitions() : 1;
    dual =
        new Lagrangian(
            dual.rows(),
            dual.regulariser(),
            dual.linear(),
            ridge,
            dual.centre(),
            run.problem().intercept() ? stiffness : 0);
    multiplier = new Multiplier();
  }

  Run run() {
    return run;
  }

  DualData data() {
    return data;
  }

  int partitions() {
    return data.examples().count();
  }

  Lagrangian dual() {
    return dual;
  }

  Multiplier multiplier() {
    return multiplier;
  }

  /** The shared vector. It is never changed, only replaced. */
  double[] shared() {
    return shared;
  }

  void setShared(double[] value) {
    shared = value;
  }

  void setCentre(double centre) {
    dual = dual.withCentre(centre);
  }

  /** Lets the multiplier move, and says whether it did. */
  boolean recentre(double violation) {
    double before = dual.centre();
    dual = multiplier.moved(dual, shared, violation);
    return dual.centre() != before;
  }

  Balance balance() {
    return run.problem().intercept() ? balance : Balance.EVEN;
  }

  /** Whether the variables are a {@link #guess} that no method has worked on. */
  boolean guessed() {
    return guessed;
  }

  /** The curvature along one variable, for an example of mean norm and weight. Above 0. */
  double meanCurvature() {
    double whole = data.features().meanSquaredNorm() / dual.ridge() + dual.stiffness();
    return whole > 0 ? whole / dual.rows().get().shares().length : 1;
  }

  StepSeeds seeds() {
    return new StepSeeds(run.settings().seed(), steps++);
  }

  <T extends Serializable> Shared<T> share(T value) {
    return data.examples().share(value);
  }

  /** Whether the limits allow so many rounds, and a certificate after them. */
  boolean mayTake(int rounds) {
    return run.limit(rounds + Reserve.SCAN).isEmpty();
  }

  /** A round that leaves the variables as they are. */
  <R extends Reply> Exchange<R> inspect(String phase, Step<R> step) {
    return run.exchange(data.examples(), phase, step);
  }

  /** A round that changes the variables. The caller must then set the shared vector. */
  <R extends Move> Exchange<R> move(String phase, Step<R> step) {
    Exchange<R> exchange = inspect(phase, step);
    balance = Balance.of(exchange);
    guessed = false;
    return exchange;
  }

  /** Sets the variables of the listed rows, and the shared vector that goes with them. */
  void install(Coefficients alpha, double[] product) {
    try (Shared<Coefficients> sent = share(alpha)) {
      move("install", new Install(dual, sent, false));
    }
    shared = product;
  }

  /** Sets the variables of the listed rows, and forms the shared vector anew. */
  void restore(Coefficients alpha) {
    try (Shared<Coefficients> sent = share(alpha)) {
      shared = move("start", new Install(dual, sent, true)).sums().get(0);
    }
  }

  /** Sets the variables to the slopes of a model's losses, which at the optimum they are. */
  void guess(double[] model) {
    try (Shared<double[]> sent = share(model)) {
      shared = move("start", new Guess(dual, sent)).sums().get(0);
    }
    setCentre(model[model.length - 1]);
    guessed = true;
  }

  /** Streams the non-zero variables by row. */
  void variables(Consumer<Coefficients> sink) {
    Step<Reply.Variables> read =
        (partition, state) ->
            new Step.Outcome<>(state, new Reply.Variables(state.coefficients().withoutZeros()));
    for (int k = 0; k < partitions(); k++) {
      sink.accept(data.examples().read("dual variables", k, read).coefficients());
    }
  }

  private record Install(Lagrangian dual, Shared<Coefficients> values, boolean multiply)
      implements Step<Balance> {
    @Override
    public Outcome<Balance> apply(Partition partition, PartitionState state) {
      Examples examples = Examples.of(partition, dual);
      double[] alpha = examples.alpha(state);
      Coefficients given = values.get();
      int[] places = SortedIds.positions(examples.block().ids(), given.ids());
      Arrays.setAll(
          alpha, i -> places[i] < 0 ? alpha[i] : LocalDual.clip(given.values()[places[i]]));
      return new Outcome<>(
          examples.state(alpha),
          Balance.of(examples, alpha),
          multiply
              ? List.of(RowVector.of(examples.product(i -> alpha[i], partition.rows())))
              : List.of());
    }
  }

  private record Guess(Lagrangian dual, Shared<double[]> model) implements Step<Balance> {
    @Override
    public Outcome<Balance> apply(Partition partition, PartitionState state) {
      Examples examples = Examples.of(partition, dual);
      RowTerms rows = dual.rows().get();
      double[] coefficients = model.get();
      double[] alpha = new double[examples.count()];
      for (int i = 0; i < alpha.length; i++) {
        double shortfall = examples.shortfall(i, coefficients);
        boolean undecided = rows.smoothing() == 0 && Math.abs(shortfall) < ON_MARGIN;
        alpha[i] = undecided ? 0.5 : rows.response(shortfall);
      }
      return new Outcome<>(
          examples.state(alpha),
          Balance.of(examples, alpha),
          RowVector.of(examples.product(i -> alpha[i], partition.rows())));
    }
  }
}
