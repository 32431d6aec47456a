package dev.lariat.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import scala.collection.Iterator;
import scala.runtime.AbstractFunction2;

/** Runs named jobs over RDDs that hold one envelope in each partition. */
final class Jobs {
  /** With both call sites set, Spark also skips its walk up the stack. */
  private static final List<String> NAME_PROPERTIES =
      List.of("spark.job.description", "callSite.short", "callSite.long");

  /** What a task makes of its partition's envelope. */
  interface Work<R> extends Serializable {
    R apply(int index, Envelope item);
  }

  private Jobs() {}

  /** The results in order. If tasks end in lasting faults, throws that of the lowest. */
  static <R> List<R> run(String name, RDD<Envelope> items, Work<R> work) {
    SparkContext context = items.context();
    List<String> before = NAME_PROPERTIES.stream().map(context::getLocalProperty).toList();
    NAME_PROPERTIES.forEach(property -> context.setLocalProperty(property, name));
    Object[] envelopes;
    try {
      envelopes = (Object[]) context.runJob(items, new Body(work), Envelope.TAG);
    } catch (RuntimeException unexpected) {
      throw unexpected;
    } catch (Exception failure) {
      throw TaskFailures.ofJob(name, failure);
    } finally {
      for (int k = 0; k < before.size(); k++) {
        context.setLocalProperty(NAME_PROPERTIES.get(k), before.get(k));
      }
    }
    List<R> results = new ArrayList<>(envelopes.length);
    for (Object envelope : envelopes) {
      results.add(((Envelope) envelope).<R>open());
    }
    return results;
  }

  /** The same in local mode, where the work and its results pass by reference. */
  static <R> List<R> runInProcess(String name, RDD<Envelope> items, Work<R> work) {
    AtomicReferenceArray<R> results = new AtomicReferenceArray<>(items.getNumPartitions());
    Work<Boolean> keep =
        (index, item) -> {
          results.set(index, work.apply(index, item));
          return true;
        };
    try (Handover<Work<Boolean>> handle = new Handover<>(keep)) {
      run(name, items, new Nearby(handle));
    }
    return IntStream.range(0, results.length()).mapToObj(results::get).toList();
  }

  private record Nearby(Handover<Work<Boolean>> work) implements Work<Boolean> {
    @Override
    public Boolean apply(int index, Envelope item) {
      return work.get().apply(index, item);
    }
  }

  /** A named class, because Spark would parse a lambda's byte code anew for every job. */
  private static final class Body
      extends AbstractFunction2<TaskContext, Iterator<Envelope>, Envelope> implements Serializable {
    private static final long serialVersionUID = 1;

    private final Work<?> work;

    Body(Work<?> work) {
      this.work = work;
    }

    @Override
    public Envelope apply(TaskContext task, Iterator<Envelope> items) {
      Envelope item = items.next();
      Envelope result = Envelope.attempt(() -> work.apply(task.partitionId(), item));
      // Reaching the end of the iterator releases the cached block.
      if (items.hasNext()) {
        throw new IllegalStateException("a partition holds more than one item");
      }
      return result;
    }
  }
}
