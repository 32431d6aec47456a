package dev.lariat.engine;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import java.io.Serializable;

/**
 * What one partition tells the driver. A step declares a record of its own, or uses one of the
 * plain ones here.
 */
public interface Reply extends Serializable {
  None NONE = new None();

  /** The payload, as the trace counts it: 8 bytes per number, and arrays at their stored size. */
  long bytes();

  /** A reply that may hold views into a partition's blocks. */
  interface View extends Reply {
    /** An equal reply of the same class that holds none. */
    Reply detached();
  }

  /** The reply of a step that only changes the state or returns vectors. */
  record None() implements Reply {
    @Override
    public long bytes() {
      return 0;
    }
  }

  /** One number. */
  record Scalar(double value) implements Reply {
    @Override
    public long bytes() {
      return Double.BYTES;
    }
  }

  /** Coefficients, or other values by id. */
  record Variables(Coefficients coefficients) implements Reply {
    @Override
    public long bytes() {
      return coefficients.bytes();
    }
  }

  /** Columns, with the coefficients of as many of them as the driver needs. */
  record Columns(ColumnBlock block, Coefficients coefficients) implements Reply {
    public Columns(ColumnBlock block) {
      this(block, Coefficients.NONE);
    }

    @Override
    public long bytes() {
      return block.bytes() + coefficients.bytes();
    }
  }
}
