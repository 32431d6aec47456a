package dev.lariat.objective.loss;

import dev.lariat.base.Workers;
import java.util.List;

/** log Σₖ exp(zₖ) − z_y, with one score per class. Labels are the classes' positions, from 0. */
public record MultinomialLoss() implements JointLoss.Source {
  @Override
  public String name() {
    return "multinomial";
  }

  @Override
  public Labels labels() {
    return Labels.CLASSES;
  }

  @Override
  public Link link() {
    return Link.SOFTMAX;
  }

  @Override
  public Metric meanLoss() {
    return Metrics.mean("loss", MultinomialLoss::value);
  }

  @Override
  public List<Metric> metrics() {
    return List.of(Metrics.ACCURACY);
  }

  @Override
  public double smoothness() {
    return 0.5;
  }

  @Override
  public JointLoss on(Targets targets, Workers workers) {
    return new CrossEntropy(targets, workers);
  }

  private static double value(double label, double[] scores) {
    int best = Link.winner(scores);
    double others = 0;
    for (int k = 0; k < scores.length; k++) {
      others += k == best ? 0 : Math.exp(scores[k] - scores[best]);
    }
    return scores[best] - scores[(int) label] + Math.log1p(others);
  }
}
