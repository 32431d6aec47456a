package dev.lariat.solve.common;

/**
 * One round, as the trace records it.
 *
 * @param phase what the round did, in one word
 * @param seconds since the run began
 * @param gap NaN where it was not computed
 * @param slowestSeconds the slowest partition's time in this round
 * @param driverSeconds the driver's own time since the line before
 */
public record Progress(
    long round,
    String phase,
    double seconds,
    double lambda,
    double objective,
    double gap,
    long nonzeros,
    long workingSet,
    long bytesSent,
    long bytesReceived,
    double slowestSeconds,
    double driverSeconds) {}
