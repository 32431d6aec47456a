package dev.lariat.app;

import dev.lariat.engine.Partitions;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;

/** Runs independent pieces of work side by side, each on partitions that no other is using. */
final class Lanes {
  private Lanes() {}

  /** After a failure no further piece begins, and that of the lowest piece is thrown. */
  static void run(List<Partitions> lanes, int count, ObjIntConsumer<Partitions> work) {
    AtomicInteger next = new AtomicInteger();
    SortedMap<Integer, Throwable> failures = Collections.synchronizedSortedMap(new TreeMap<>());
    Consumer<Partitions> drain =
        lane -> {
          for (int k; failures.isEmpty() && (k = next.getAndIncrement()) < count; ) {
            try {
              work.accept(lane, k);
            } catch (RuntimeException | Error failure) {
              failures.put(k, failure);
            }
          }
        };
    // New threads inherit Spark's job group and scheduler pool, which those of a pool would not.
    CompletableFuture<?>[] others =
        lanes.stream()
            .skip(1)
            .map(
                lane ->
                    CompletableFuture.runAsync(
                        () -> drain.accept(lane), task -> new Thread(task, "lariat-fold").start()))
            .toArray(CompletableFuture<?>[]::new);
    drain.accept(lanes.get(0));
    CompletableFuture.allOf(others).join();
    for (Throwable failure : failures.values()) {
      if (failure instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) failure;
    }
  }
}
