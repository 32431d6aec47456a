package dev.lariat.objective.loss;

/** The labels that a loss allows. */
public enum Labels {
  REAL("a number"),
  NOT_NEGATIVE("0 or more"),
  POSITIVE("above 0"),
  SHARES("from 0 to 1"),

  /** Any two labels, which the loss sees as −1 and +1. */
  TWO_CLASSES("a class"),

  /** Any labels, which the loss sees as their positions from 0. A row has a score per class. */
  CLASSES("a class");

  private final String rule;

  Labels(String rule) {
    this.rule = rule;
  }

  /** Completes "a label must be". */
  public String rule() {
    return rule;
  }

  public boolean allows(double label) {
    return switch (this) {
      case NOT_NEGATIVE -> label >= 0;
      case POSITIVE -> label > 0;
      case SHARES -> label >= 0 && label <= 1;
      default -> !Double.isNaN(label);
    };
  }
}
