package dev.lariat.benchmarks.jmh;

import dev.lariat.base.matrix.ColumnBlock;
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

/**
 * A million entries over 100,000 rows, for each form of the values and for short and long columns.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsAppend = "-Xmx1g")
@State(Scope.Benchmark)
public class ColumnKernels {
  private static final int ROWS = 100_000;

  @Param({"1", "200", "100000"})
  public int distinctValues;

  @Param({"4", "1000"})
  public int length;

  private ColumnBlock block = ColumnBlock.EMPTY;
  private final double[] vector = RandomBlock.vector(ROWS);
  private double[] perColumn = new double[0];

  @Setup
  public void makeColumns() {
    block = RandomBlock.of(ROWS, 1_000_000 / length, length, distinctValues);
    perColumn = RandomBlock.vector(block.columns());
  }

  @Benchmark
  public double[] scan() {
    block.dotsAbove(1e12, vector, Double.POSITIVE_INFINITY, perColumn);
    return perColumn;
  }

  @Benchmark
  public double[] product() {
    block.addProduct(perColumn, vector);
    return vector;
  }
}
