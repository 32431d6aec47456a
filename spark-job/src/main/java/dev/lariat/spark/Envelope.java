package dev.lariat.spark;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.engine.Partition;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;

/**
 * Holds whatever Lariat caches, broadcasts or returns from a task, or the fault that took its
 * place. It is the one class of ours that Kryo must know, and users may name it in their settings.
 */
public final class Envelope implements KryoSerializable, Serializable {
  private static final long serialVersionUID = 1;

  /** Spark reads a block's class tag on threads that cannot load the application's classes. */
  static final ClassTag<Envelope> TAG = ClassTag$.MODULE$.apply(Object.class);

  private record Fault(RuntimeException thrown) implements Serializable {}

  private transient @Nullable Object content;
  private transient @Nullable Partition partition;

  private Envelope() {}

  static Envelope of(Object content) {
    Envelope envelope = new Envelope();
    envelope.content = content;
    return envelope;
  }

  /** The result of the work, or its fault if another attempt would only repeat it. */
  static Envelope attempt(Supplier<?> work) {
    try {
      return of(work.get());
    } catch (RuntimeException | OutOfMemoryError thrown) {
      return failed(thrown);
    }
  }

  /** Holds a lasting fault; throws any other, so that Spark tries the task again. */
  static Envelope failed(Throwable thrown) {
    return of(new Fault(TaskFailures.lasting(thrown)));
  }

  /** Returns the content, or throws the fault. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  <T> T open() {
    if (content instanceof Fault fault) {
      throw fault.thrown();
    }
    return (T) Objects.requireNonNull(content);
  }

  /** The columns in here as a partition, whose memo lasts while this object stays in memory. */
  synchronized Partition partition(int index, int rows) {
    if (partition == null || partition.rows() != rows) {
      partition = new Partition(index, rows, this.<ColumnSource>open());
    }
    return partition;
  }

  @Override
  public void write(Kryo kryo, Output output) {
    try {
      Wire.write(Objects.requireNonNull(content), output);
    } catch (IOException failure) {
      throw new KryoException(failure);
    }
  }

  @Override
  public void read(Kryo kryo, Input input) {
    try {
      content = Wire.read(input);
    } catch (IOException failure) {
      throw new KryoException(failure);
    }
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    Wire.write(Objects.requireNonNull(content), out);
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    content = Wire.read(in);
  }
}
