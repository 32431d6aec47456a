package dev.lariat.solve.common;

import static dev.lariat.base.WrongCallException.require;

/**
 * How hard to work, and when to stop.
 *
 * @param tolerance stop when gap ≤ tolerance × objective
 * @param gatherLimit the largest working set, in bytes, that the driver may finish alone
 * @param threads the driver's threads; the result does not depend on them
 */
public record Settings(
    double tolerance, long maxRounds, double maxSeconds, long seed, long gatherLimit, int threads) {

  public static final Settings DEFAULT =
      new Settings(
          1e-6,
          Long.MAX_VALUE,
          Double.POSITIVE_INFINITY,
          1,
          256L << 20,
          Runtime.getRuntime().availableProcessors());

  public Settings {
    require(tolerance >= 0 && tolerance < 1, "the tolerance must be at least 0 and below 1");
    require(maxRounds >= 1, "the limit on rounds must be at least 1");
    require(maxSeconds > 0, "the limit on seconds must be above 0");
    require(gatherLimit >= 0, "the gather limit must not be negative");
    require(threads >= 1, "the number of threads must be at least 1");
  }

  public Settings withTolerance(double value) {
    return new Settings(value, maxRounds, maxSeconds, seed, gatherLimit, threads);
  }

  public Settings withMaxRounds(long value) {
    return new Settings(tolerance, value, maxSeconds, seed, gatherLimit, threads);
  }

  public Settings withMaxSeconds(double value) {
    return new Settings(tolerance, maxRounds, value, seed, gatherLimit, threads);
  }

  public Settings withSeed(long value) {
    return new Settings(tolerance, maxRounds, maxSeconds, value, gatherLimit, threads);
  }

  public Settings withGatherLimit(long value) {
    return new Settings(tolerance, maxRounds, maxSeconds, seed, value, threads);
  }

  public Settings withThreads(int value) {
    return new Settings(tolerance, maxRounds, maxSeconds, seed, gatherLimit, value);
  }
}
