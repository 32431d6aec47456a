package dev.lariat.cli;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.base.files.JsonObject;
import dev.lariat.data.read.text.Words;
import dev.lariat.solve.common.Settings;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How hard to work, where to start and when to stop. */
final class SolveOptions {
  @Option(
      names = "--tolerance",
      paramLabel = "T",
      description = "Stop when the gap is at most T times the objective (default 1e-6).")
  double tolerance = Settings.DEFAULT.tolerance();

  @Option(names = "--max-rounds", paramLabel = "N", description = "Stop after N rounds.")
  @Nullable Long maxRounds;

  @Option(
      names = "--max-seconds",
      paramLabel = "S",
      description = "Stop after S seconds of solving.")
  @Nullable Double maxSeconds;

  @Option(names = "--seed", paramLabel = "N", description = "Of all random choices (default 1).")
  long seed = Settings.DEFAULT.seed();

  @Option(
      names = "--gather-limit",
      paramLabel = "BYTES",
      description =
          "The largest working set that may be finished on one node, such as 64m or 1g. With 0,"
              + " all updates stay in the partitions.")
  @Nullable String gatherLimit;

  @Option(
      names = "--warm-start",
      paramLabel = "DIR",
      description = "Start a fit from an earlier model. Rows and features may have changed.")
  @Nullable String warmStart;

  @Option(
      names = "--checkpoint",
      paramLabel = "DIR",
      description = "Save the state there, and continue from it when the command is repeated.")
  @Nullable String checkpoint;

  @Option(
      names = "--checkpoint-seconds",
      paramLabel = "S",
      description = "The time between checkpoints (default 60).")
  @Nullable Double checkpointSeconds;

  Settings settings(int threads) {
    require(tolerance >= 0 && tolerance < 1, "--tolerance must be at least 0 and below 1");
    require(maxRounds == null || maxRounds >= 1, "--max-rounds must be at least 1");
    require(maxSeconds == null || maxSeconds > 0, "--max-seconds must be above 0");
    require(checkpointSeconds() >= 0, "--checkpoint-seconds must not be negative");
    require(
        checkpointSeconds == null || checkpoint != null, "--checkpoint-seconds needs --checkpoint");
    return Settings.DEFAULT
        .withTolerance(tolerance)
        .withMaxRounds(maxRounds == null ? Long.MAX_VALUE : maxRounds)
        .withMaxSeconds(maxSeconds == null ? Double.POSITIVE_INFINITY : maxSeconds)
        .withSeed(seed)
        .withGatherLimit(gatherLimit())
        .withThreads(threads);
  }

  double checkpointSeconds() {
    return checkpointSeconds == null ? 60 : checkpointSeconds;
  }

  JsonObject settings() {
    return new JsonObject()
        .put("tolerance", tolerance)
        .putPresent("maxRounds", maxRounds)
        .putPresent("maxSeconds", maxSeconds)
        .put("seed", seed)
        .put("gatherLimit", gatherLimit())
        .putPresent("warmStart", warmStart);
  }

  private long gatherLimit() {
    if (gatherLimit == null) {
      return Settings.DEFAULT.gatherLimit();
    }
    Matcher size =
        Pattern.compile("(\\d+(?:\\.\\d+)?(?:e\\d+)?) ?([kmgt]?)i?b?")
            .matcher(gatherLimit.toLowerCase(Locale.ROOT));
    require(
        size.matches(),
        "--gather-limit needs a size such as 0, 64m or 1g, not " + Words.quote(gatherLimit));
    int power = size.group(2).isEmpty() ? 0 : "kmgt".indexOf(size.group(2)) + 1;
    return (long) Math.scalb(Double.parseDouble(size.group(1)), 10 * power);
  }
}
