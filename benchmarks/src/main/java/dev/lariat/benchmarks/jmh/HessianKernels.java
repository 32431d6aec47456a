package dev.lariat.benchmarks.jmh;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.solve.workingset.quadratic.Hessian;
import dev.lariat.solve.workingset.quadratic.Hessians;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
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

/** Making a Hessian and multiplying by it: a dense Gram matrix, a sparse one, and none. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsAppend = "-Xmx1g")
@State(Scope.Benchmark)
public class HessianKernels {
  private static final int ROWS = 50_000;

  /** Columns × entries in each. */
  @Param({"200x25000", "1500x1000", "15000x200"})
  public String shape = "";

  private final double[] curvature = RandomBlock.vector(ROWS);
  private ColumnList columns = ColumnList.EMPTY;
  private Hessian.Face face = vector -> vector;
  private double[] direction = new double[0];

  @Setup
  public void makeColumns() {
    int cross = shape.indexOf('x');
    int width = Integer.parseInt(shape.substring(0, cross));
    columns =
        ColumnList.of(
            RandomBlock.of(ROWS, width, Integer.parseInt(shape.substring(cross + 1)), 100_000));
    face = make().face(IntStream.range(0, width).toArray());
    direction = RandomBlock.vector(width);
  }

  @Benchmark
  public Hessian make() {
    return new Hessians(true, Workers.SERIAL).of(columns, curvature);
  }

  @Benchmark
  public double[] multiply() {
    return face.times(direction);
  }
}
