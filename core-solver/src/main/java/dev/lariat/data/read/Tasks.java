package dev.lariat.data.read;

import dev.lariat.engine.Engine;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** Runs a look at each file: here when they are few, since a job on Spark costs more. */
public final class Tasks {
  private static final int FEW = 16;

  private Tasks() {}

  public static <R extends Serializable> List<R> map(
      Engine engine, String name, int count, Engine.Task<R> task) {
    if (count > FEW) {
      return engine.map(name, count, task);
    }
    List<R> results = new ArrayList<>();
    for (int index = 0; index < count; index++) {
      results.add(task.run(index));
    }
    return results;
  }
}
