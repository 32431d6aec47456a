package dev.lariat.spark;

import dev.lariat.base.BadInputException;
import dev.lariat.base.ResourceException;
import dev.lariat.base.WrongCallException;
import dev.lariat.engine.StateLostException;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Which failures Spark should retry, and what the caller sees of those that remain. */
final class TaskFailures {
  private TaskFailures() {}

  /** Returns a fault that no retry can cure, and throws any other. */
  static RuntimeException lasting(Throwable thrown) {
    if (thrown instanceof OutOfMemoryError) {
      return outOfMemory(thrown);
    }
    RuntimeException exception = (RuntimeException) thrown;
    if (isOwn(exception) && !(exception.getCause() instanceof IOException)) {
      return exception;
    }
    throw exception;
  }

  /** The exception for a job that Spark gave up. */
  static RuntimeException ofJob(String name, Exception failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (isOwn(cause) || cause instanceof UncheckedIOException) {
        return (RuntimeException) cause;
      }
      if (cause instanceof OutOfMemoryError) {
        return outOfMemory(cause);
      }
    }
    if (failure instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    return new ResourceException("Spark gave up \"" + name + "\": " + summary(failure), failure);
  }

  /** Spark's messages go on with stack traces. */
  static String summary(Throwable failure) {
    return String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
  }

  private static boolean isOwn(Throwable thrown) {
    return thrown instanceof BadInputException
        || thrown instanceof WrongCallException
        || thrown instanceof ResourceException
        || thrown instanceof StateLostException;
  }

  private static ResourceException outOfMemory(Throwable error) {
    return new ResourceException(
        "a Spark task ran out of memory: give the executors (in local mode, the driver) a larger"
            + " heap, or use more partitions",
        error);
  }
}
