package dev.lariat.base;

/** Seconds since it was made or restarted. */
public final class Clock {
  private long began = System.nanoTime();

  public double seconds() {
    return (System.nanoTime() - began) / 1e9;
  }

  public void restart() {
    began = System.nanoTime();
  }
}
