package dev.lariat.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lariat.base.Clock;
import dev.lariat.base.Text;
import dev.lariat.data.read.Remark;
import dev.lariat.data.read.text.Words;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * All that a person sees. Results go to standard output and the rest to standard error. Every text
 * has its control characters escaped here, so a line feed in a text does not start a new line.
 */
final class Console {
  private static final String ERASE_LINE = "\r\033[K";
  private static final String NO_WRAP = "\033[?7l";
  private static final String WRAP = "\033[?7h";

  private static final long TICK_MILLIS = 200;

  /** How a line looks where colours are on. */
  enum Style {
    PLAIN(""),
    FAINT("\033[2m"),
    STRONG("\033[1m"),
    GOOD("\033[1;32m"),
    CAUTION("\033[1;33m"),
    BAD("\033[1;31m");

    private final String code;

    Style(String code) {
      this.code = code;
    }
  }

  private final PrintStream out;
  private final PrintStream err;
  private final boolean outIsTerminal;
  private final boolean live;
  private final boolean colouredOut;
  private final boolean colouredErr;
  private final Clock clock = new Clock();
  private boolean quiet;
  private boolean verbose;
  private String status = "";
  private @Nullable Thread ticker;
  private String lastError = "the tolerance was not met";

  Console(PrintStream out, boolean outIsTerminal, PrintStream err, boolean errIsTerminal) {
    boolean colours = System.getenv().getOrDefault("NO_COLOR", "").isEmpty();
    this.out = out;
    this.err = err;
    this.outIsTerminal = outIsTerminal;
    this.live = errIsTerminal;
    this.colouredOut = outIsTerminal && colours;
    this.colouredErr = errIsTerminal && colours;
  }

  /** This process's streams, in UTF-8 whatever the locale, which under cron is often ASCII. */
  static Console standard() {
    return new Console(
        new PrintStream(System.out, true, UTF_8),
        isTerminal(1),
        new PrintStream(System.err, true, UTF_8),
        isTerminal(2));
  }

  synchronized void setLevel(boolean quiet, boolean verbose) {
    this.quiet = quiet;
    this.verbose = verbose;
  }

  synchronized boolean verbose() {
    return verbose;
  }

  /** Whether progress is one line that is rewritten, rather than a line a round. */
  synchronized boolean live() {
    return live && !verbose;
  }

  boolean resultsOnTerminal() {
    return outIsTerminal;
  }

  boolean colouredResults() {
    return colouredOut;
  }

  /** Standard output, for data and for text that is Lariat's own. */
  synchronized PrintStream out() {
    eraseStatus();
    return out;
  }

  /** A line of the log, unless {@code --quiet}. */
  synchronized void note(String text) {
    if (!quiet) {
      print(err, paint(text, Style.FAINT, colouredErr));
    }
  }

  synchronized void warn(String text) {
    print(err, paint("warning:", Style.CAUTION, colouredErr) + " " + Words.printable(text));
  }

  /** A note is indented below the line that describes the input. */
  void remark(Remark remark) {
    if (remark.warning()) {
      warn(remark.text());
    } else {
      note("        " + remark.text());
    }
  }

  /** Warns of an option that was given and changes nothing. Null stands for one not given. */
  void warnIdle(String flag, @Nullable Object value, String reason) {
    if (value != null) {
      warn(flag + " has no effect: " + reason);
    }
  }

  synchronized String lastError() {
    return lastError;
  }

  synchronized void error(String text) {
    lastError = Words.printable(text.replace('\n', ' '));
    String lead = paint("lariat:", Style.BAD, colouredErr) + " ";
    for (String line : text.split("\n", -1)) {
      print(err, lead + Words.printable(line));
      lead = "  ";
    }
  }

  /** A line on standard error that {@code --quiet} does not hide. */
  synchronized void advise(String text) {
    print(err, Words.printable(text));
  }

  /** A line of the summary. */
  void result(String text) {
    result(text, Style.PLAIN);
  }

  synchronized void result(String text, Style style) {
    print(out, paint(text, style, colouredOut));
  }

  /** Shows what is going on, with a running clock, until the next line. A log does not get it. */
  synchronized void status(String text) {
    if (live() && !quiet) {
      status = Words.printable(text);
      drawStatus();
      if (ticker == null) {
        ticker = new Thread(this::tick, "lariat-status");
        ticker.setDaemon(true);
        ticker.start();
      }
    }
  }

  synchronized void eraseStatus() {
    if (!status.isEmpty()) {
      err.print(ERASE_LINE);
      err.flush();
      status = "";
    }
  }

  /** Keeps the clock moving through a long round, so that the run is seen to be alive. */
  private synchronized void tick() {
    try {
      while (!status.isEmpty()) {
        drawStatus();
        wait(TICK_MILLIS);
      }
    } catch (InterruptedException interruption) {
      Thread.currentThread().interrupt();
    }
    ticker = null;
  }

  private void drawStatus() {
    err.print(ERASE_LINE + NO_WRAP + status + "  " + Text.seconds(clock.seconds()) + WRAP);
    err.flush();
  }

  private void print(PrintStream stream, String line) {
    eraseStatus();
    stream.println(line);
  }

  private static String paint(String text, Style style, boolean coloured) {
    String safe = Words.printable(text);
    return coloured && style != Style.PLAIN ? style.code + safe + "\033[0m" : safe;
  }

  /** Java can only tell whether input and output both are; Linux can for each stream. */
  private static boolean isTerminal(int descriptor) {
    if (System.getenv().getOrDefault("TERM", "dumb").equals("dumb")) {
      return false;
    }
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException notLinux) {
      return hasTerminal();
    }
  }

  /** From Java 22 on there may be a console without a terminal, and a method that tells. */
  private static boolean hasTerminal() {
    try {
      return Optional.ofNullable(System.console()).isPresent()
          && (Runtime.version().feature() < 22
              || (Boolean) java.io.Console.class.getMethod("isTerminal").invoke(System.console()));
    } catch (ReflectiveOperationException unknown) {
      return false;
    }
  }
}
