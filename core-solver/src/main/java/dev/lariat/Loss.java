package dev.lariat;

import dev.lariat.app.job.Options;
import dev.lariat.objective.loss.CoxLoss;
import dev.lariat.objective.loss.Family;
import dev.lariat.objective.loss.GammaLoss;
import dev.lariat.objective.loss.HingeLoss;
import dev.lariat.objective.loss.HuberLoss;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.Losses;
import dev.lariat.objective.loss.MultinomialLoss;
import dev.lariat.objective.loss.PoissonLoss;
import dev.lariat.objective.loss.QuantileLoss;
import dev.lariat.objective.loss.SmoothedHingeLoss;
import dev.lariat.objective.loss.SquaredHingeLoss;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.loss.TweedieLoss;
import java.util.Map;

/** How a score z is judged against a label y. Of two classes, the larger label counts as +1. */
public final class Loss {
  final Family formula;

  private Loss(Family formula) {
    this.formula = formula;
  }

  /** Any loss by its name on the command line, with its parameters by key: "huberDelta". */
  public static Loss named(String name, Map<String, Double> parameters) {
    return Lariat.respelling(() -> new Loss(Losses.named(Options.loss().read(name), parameters)));
  }

  /** (y − z)²/2. */
  public static Loss squared() {
    return new Loss(new SquaredLoss());
  }

  /** With r = y − z: r²/2 up to |r| = delta, and straight beyond. */
  public static Loss huber(double delta) {
    return new Loss(new HuberLoss(delta));
  }

  /** exp(z) − yz + y log y − y, for counts. */
  public static Loss poisson() {
    return new Loss(new PoissonLoss());
  }

  /** y exp(−z) + z − log y − 1, for positive amounts. */
  public static Loss gamma() {
    return new Loss(new GammaLoss());
  }

  /** Half the Tweedie deviance, for amounts that may be 0. The power lies between 1 and 2. */
  public static Loss tweedie(double power) {
    return Lariat.respelling(() -> new Loss(new TweedieLoss(power)));
  }

  /** With r = y − z: max(τr, (τ − 1)r), whose model predicts the τ-quantile. */
  public static Loss quantile(double tau) {
    return Lariat.respelling(() -> new Loss(new QuantileLoss(tau)));
  }

  /** Cox's proportional hazards. Labels are times; see {@link Data#events}. */
  public static Loss cox() {
    return new Loss(new CoxLoss());
  }

  /** log Σₖ exp(zₖ) − z_y. The model has an output for each class. */
  public static Loss multinomial() {
    return new Loss(new MultinomialLoss());
  }

  /** log(1 + exp(−yz)). */
  public static Loss logistic() {
    return new Loss(new LogisticLoss());
  }

  /** max(0, 1 − yz)². */
  public static Loss squaredHinge() {
    return new Loss(new SquaredHingeLoss());
  }

  /** max(0, 1 − yz). It needs a penalty with a ridge term. */
  public static Loss hinge() {
    return new Loss(new HingeLoss());
  }

  /** The hinge with its corner rounded over the given width. */
  public static Loss smoothedHinge(double smoothing) {
    return new Loss(new SmoothedHingeLoss(smoothing));
  }

  @Override
  public String toString() {
    return formula.name();
  }
}
