package dev.lariat.objective.loss;

import dev.lariat.base.BadInputException;
import dev.lariat.base.Workers;
import java.util.List;

/**
 * Cox's proportional hazards, with Breslow's ties and with strata. A label is a time. The
 * prediction exp(z) is the hazard relative to that of a row of zeros.
 */
public record CoxLoss() implements JointLoss.Source {
  @Override
  public String name() {
    return "cox";
  }

  @Override
  public Link link() {
    return Link.LOG;
  }

  @Override
  public boolean survival() {
    return true;
  }

  @Override
  public Metric meanLoss() {
    return SurvivalMetric.LOSS;
  }

  @Override
  public List<Metric> metrics() {
    return List.of(SurvivalMetric.CONCORDANCE, SurvivalMetric.DEVIANCE);
  }

  @Override
  public double smoothness() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public JointLoss on(Targets targets, Workers workers) {
    PartialLikelihood loss = new PartialLikelihood(targets);
    if (!loss.hasEvents()) {
      throw new BadInputException("every row that has a weight is censored: there is no event");
    }
    return loss;
  }
}
