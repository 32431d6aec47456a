package dev.lariat.cli;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Turns SIGTERM or SIGINT into a request to stop. A further SIGINT ends the process. A further
 * SIGTERM does not, as a scheduler and each script between it and us may send one. A shutdown hook
 * would not do: it runs beside the one that stops Spark, and a checkpoint needs Spark's jobs.
 * {@code sun.misc.Signal} is reached by reflection, since the compiler warns of any use of it.
 */
final class Termination implements AutoCloseable {
  /** Ends a run that was asked to stop. Its status is the shell's for the signal. */
  static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1;

    final int status;

    Stopped(int signal, String message) {
      super(message);
      this.status = 128 + signal;
    }
  }

  private record Previous(Method handle, Object signal, Object handler) {}

  private final AtomicInteger received = new AtomicInteger();
  private final List<Previous> previous = new ArrayList<>();

  Termination(Console console) {
    intercept("INT", 2, console);
    intercept("TERM", 15, console);
  }

  /** Sends this process SIGTERM. */
  static void raise() {
    try {
      Class<?> signals = Class.forName("sun.misc.Signal");
      Object signal = signals.getConstructor(String.class).newInstance("TERM");
      signals.getMethod("raise", signals).invoke(null, signal);
    } catch (ReflectiveOperationException unavailable) {
      System.exit(128 + 15);
    }
  }

  /** The number of the signal that came, or 0. */
  int signal() {
    return received.get();
  }

  @Override
  public void close() {
    try {
      for (Previous one : previous) {
        one.handle().invoke(null, one.signal(), one.handler());
      }
    } catch (ReflectiveOperationException impossible) {
      throw new LinkageError("cannot restore a signal's handler", impossible);
    }
  }

  private void intercept(String name, int number, Console console) {
    InvocationHandler onSignal =
        (proxy, method, arguments) -> {
          if (received.compareAndSet(0, number)) {
            console.advise("Stopping after this round; Ctrl-C now stops at once.");
          } else if (name.equals("INT")) {
            System.exit(128 + number);
          }
          return null;
        };
    try {
      Class<?> signals = Class.forName("sun.misc.Signal");
      Class<?> handlers = Class.forName("sun.misc.SignalHandler");
      Method handle = signals.getMethod("handle", signals, handlers);
      Object signal = signals.getConstructor(String.class).newInstance(name);
      Object handler =
          Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {handlers}, onSignal);
      previous.add(new Previous(handle, signal, handle.invoke(null, signal, handler)));
    } catch (ReflectiveOperationException unavailable) {
      console.warn("this JVM does not pass on SIG" + name + ", so that will leave no checkpoint");
    }
  }
}
