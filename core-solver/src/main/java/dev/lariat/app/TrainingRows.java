package dev.lariat.app;

import static dev.lariat.app.job.Options.CLASS_WEIGHTS;
import static dev.lariat.app.job.Options.MULTICLASS;
import static dev.lariat.app.job.Options.POSITIVE_LABEL;

import dev.lariat.app.job.Job;
import dev.lariat.app.model.Labelled;
import dev.lariat.base.BadInputException;
import dev.lariat.base.Heap;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.load.RowTargets;
import dev.lariat.data.load.ShardedPartitions;
import dev.lariat.data.read.LabelSample;
import dev.lariat.data.read.RowLabels;
import dev.lariat.objective.loss.Family;
import dev.lariat.objective.loss.Targets;
import java.util.List;
import java.util.Objects;

/**
 * What a job makes of its data's labels. Where the data was loaded by rows, a sample decides the
 * loss and the classes, and the targets stay with the shards.
 */
record TrainingRows(Family loss, List<String> classes, RowTargets targets) {
  static TrainingRows of(Job job, Source source) {
    Dataset data = source.data();
    TrainingRows rows =
        data.partitions() instanceof ShardedPartitions shards
            ? sharded(job, source, shards)
            : gathered(job, source);
    return job.has(CLASS_WEIGHTS) ? rows.balanced() : rows;
  }

  private static TrainingRows gathered(Job job, Source source) {
    return of(job, source.labels(job, source.data(), source.path()));
  }

  private static TrainingRows of(Job job, RowLabels labels) {
    boolean classes = job.has(MULTICLASS) || job.has(POSITIVE_LABEL) || job.has(CLASS_WEIGHTS);
    Family loss = classes ? job.loss() : Labelled.lossFor(job.loss(), labels);
    Labelled read =
        Labelled.of(loss, labels, job.has(MULTICLASS), job.find(POSITIVE_LABEL).orElse(null));
    return new TrainingRows(loss, read.classes(), RowTargets.of(read.targets()));
  }

  private static TrainingRows sharded(Job job, Source source, ShardedPartitions data) {
    TrainingRows sample;
    try {
      sample = of(job, source.data().labelSample());
    } catch (BadInputException fault) {
      // All labels give the same refusal, with the true numbers of rows and classes in it.
      if (Heap.PACKING_PER_ROW * data.rows() < Heap.ofDriver() / 2) {
        return gathered(job, source);
      }
      throw fault;
    }
    Family loss = sample.loss();
    List<String> classes = sample.classes();
    if (classes.size() >= LabelSample.MOST_LABELS) {
      return gathered(job, source);
    }
    RowTargets targets =
        RowTargets.of(
            data.shards(),
            shard -> targets(loss, classes, Objects.requireNonNull(shard.labels())),
            sample.targets().all());
    return new TrainingRows(loss, classes, targets);
  }

  private static Targets targets(Family loss, List<String> classes, RowLabels labels) {
    double[] meanings = Labelled.against(loss, classes, labels).targets().labels();
    return new Targets(meanings, labels.weights(), labels.offsets());
  }

  /** The same rows, with each class's weights scaled to sum to 1. */
  private TrainingRows balanced() {
    int count = classes.size();
    double[] totals = new double[count];
    targets
        .collect("weigh the classes", some -> Labelled.classWeights(some, count))
        .forEach(part -> Vectors.add(totals, 1, part));
    return new TrainingRows(
        loss, classes, targets.changed(some -> Labelled.balanced(some, totals)));
  }
}
