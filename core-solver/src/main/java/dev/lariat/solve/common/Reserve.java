package dev.lariat.solve.common;

/**
 * The rounds that must be left before a solver begins a piece of work, so that it can still certify
 * what comes of it. Each method names the largest that can end its run in {@link
 * Method#reservedRounds}.
 */
public final class Reserve {
  /** For work on the driver, which takes no round. */
  public static final int NONE = 0;

  /** The scan that certifies a model. */
  public static final int SCAN = 1;

  /** One exchange, such as an update or the fetch for a finish, and then the scan. */
  public static final int STEP = 1 + SCAN;

  /** A round of a descent, the one that ends the descent, and the scan. */
  public static final int DESCENT = 1 + STEP;

  private Reserve() {}
}
