package dev.lariat.benchmarks.jmh;

import dev.lariat.base.Workers;
import dev.lariat.objective.loss.Expansion;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.loss.Targets;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The driver's work on 100,000 rows. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsAppend = "-Xmx1g")
@State(Scope.Benchmark)
public class LossKernels {
  @Param({"squared", "logistic"})
  public String loss = "";

  private final double[] scores = RandomBlock.vector(100_000);
  private final Targets targets =
      new Targets(Arrays.stream(scores).map(z -> z > 0.5 ? 1 : -1).toArray());
  private MeanLoss mean = new MeanLoss(new SquaredLoss(), targets, Workers.SERIAL);

  @Setup
  public void chooseLoss() {
    if (loss.equals("logistic")) {
      mean = new MeanLoss(new LogisticLoss(), targets, Workers.SERIAL);
    }
  }

  @Benchmark
  public double value() {
    return mean.value(scores);
  }

  @Benchmark
  public Expansion expand() {
    return mean.expand(scores);
  }
}
