package dev.lariat.cli;

import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What every command has: {@code --help}, {@code --quiet}, {@code --verbose} and a console. */
abstract class Subcommand {
  @Option(
      names = {"-q", "--quiet"},
      description = "Print only the summary, warnings and errors.")
  boolean quiet;

  @Option(
      names = {"-v", "--verbose"},
      description = "Print every round, Spark's own log, and the stack trace of a failure.")
  boolean verbose;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private @Nullable Console console;
  private List<String> words = List.of();

  /** Does the work and returns the exit status. A failure is one of Lariat's exceptions. */
  abstract int run();

  final int execute(Console console, List<String> words) {
    this.words = TableFlags.withoutSecrets(words);
    this.console = console;
    console.setLevel(quiet, verbose);
    return run();
  }

  /** The command line as it was typed, less what may be a password. */
  final List<String> words() {
    return words;
  }

  final Console console() {
    if (console == null) {
      throw new IllegalStateException("the command is not running");
    }
    return console;
  }
}
