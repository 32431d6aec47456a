package dev.lariat.cli;

import dev.lariat.base.BadInputException;
import dev.lariat.base.ResourceException;
import dev.lariat.base.Text;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.files.Failures;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.List;

/** The exit statuses, and which failure gets which, with what message. */
final class Status {
  static final int DONE = 0;
  static final int FAULT = 1;
  static final int WRONG_CALL = 2;
  static final int BAD_INPUT = 3;
  static final int STOPPED_SHORT = 4;

  private Status() {}

  /** Tells the user of a failure, and returns its status. */
  static int report(Throwable failure, Console console) {
    if (Cleanup.processEnding()) {
      console.error("stopped by a signal");
      return FAULT;
    }
    for (Throwable cause : causes(failure)) {
      int status = statusOfKnown(cause);
      if (status >= 0) {
        console.error(message(cause));
        if (console.verbose()) {
          printStack(failure, console);
        }
        return status;
      }
    }
    console.error("the run failed: " + failure.toString().lines().findFirst().orElse(""));
    printStack(failure, console);
    return FAULT;
  }

  private static int statusOfKnown(Throwable cause) {
    if (cause instanceof Termination.Stopped stopped) {
      return stopped.status;
    }
    if (cause instanceof BadInputException) {
      return BAD_INPUT;
    }
    if (cause instanceof WrongCallException || cause instanceof InvalidPathException) {
      return WRONG_CALL;
    }
    return cause instanceof ResourceException
            || cause instanceof OutOfMemoryError
            || cause instanceof UncheckedIOException
        ? FAULT
        : -1;
  }

  private static String message(Throwable cause) {
    if (cause instanceof OutOfMemoryError) {
      return "out of memory ("
          + cause.getMessage()
          + "); this process has a heap of "
          + Text.bytes(Runtime.getRuntime().maxMemory())
          + ".\nGive it more with LARIAT_HEAP=8g, or under spark-submit with --driver-memory and"
          + " --executor-memory.\nA lower --gather-limit or a larger lambda needs less.";
    }
    if (cause instanceof UncheckedIOException unchecked && unchecked.getCause() != null) {
      return "cannot read or write a file: " + Failures.reason(unchecked.getCause());
    }
    return String.valueOf(cause.getMessage());
  }

  private static List<Throwable> causes(Throwable failure) {
    List<Throwable> causes = new ArrayList<>();
    for (Throwable next = failure; next != null && !causes.contains(next); next = next.getCause()) {
      causes.add(next);
    }
    return causes;
  }

  private static void printStack(Throwable failure, Console console) {
    StringWriter stack = new StringWriter();
    failure.printStackTrace(new PrintWriter(stack));
    stack.toString().lines().forEach(line -> console.advise(line.replace("\t", "    ")));
  }
}
