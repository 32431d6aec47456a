package dev.lariat.app.files;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.lariat.base.files.Failures;
import dev.lariat.base.files.Json;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.storage.Storage;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.CRC32C;

/**
 * One file of a checkpoint: eight bytes of magic, then frames, each a length, that many bytes and
 * their CRC-32C, big-endian. The frames hold the format version, a JSON header, the scalars, and
 * any number of parts of a sparse vector (ids, then values). An empty frame ends the file.
 */
final class CheckpointFile {
  static final int FORMAT_VERSION = 1;

  private static final byte[] MAGIC = "LARIATCP".getBytes(US_ASCII);
  private static final int PART = 1 << 16;

  /** The bytes are not those that were written. */
  static final class Torn extends IOException {
    private static final long serialVersionUID = 1;
  }

  /** What comes before the vector. */
  record Head(JsonObject fields, double[] scalars) {}

  private CheckpointFile() {}

  static void write(OutputStream file, Head head, Consumer<Consumer<Coefficients>> vector)
      throws IOException {
    DataOutputStream out = new DataOutputStream(new BufferedOutputStream(file));
    out.write(MAGIC);
    frame(out, ByteBuffer.allocate(Integer.BYTES).putInt(FORMAT_VERSION).array());
    frame(out, Json.bytes(head.fields()));
    ByteBuffer scalars = ByteBuffer.allocate(Double.BYTES * head.scalars().length);
    scalars.asDoubleBuffer().put(head.scalars());
    frame(out, scalars.array());
    try {
      vector.accept(part -> frames(out, part));
    } catch (UncheckedIOException failure) {
      throw new IOException(failure.getMessage(), failure);
    }
    frame(out, new byte[0]);
    out.flush();
  }

  /** Hands over the parts before it knows that the file is whole: read once to check it first. */
  static Head read(Storage storage, String path, Consumer<Coefficients> sink) throws IOException {
    try (DataInputStream in = new DataInputStream(new BufferedInputStream(storage.open(path, 0)))) {
      if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
        throw new Torn();
      }
      ByteBuffer version = frame(in);
      if (version.remaining() != Integer.BYTES) {
        throw new Torn();
      }
      Failures.requireKnownVersion(path, version.getInt(), FORMAT_VERSION);
      JsonObject fields = Json.parse(new ByteArrayInputStream(frame(in).array()), path);
      ByteBuffer bytes = frame(in);
      double[] scalars = new double[bytes.remaining() / Double.BYTES];
      bytes.asDoubleBuffer().get(scalars);
      for (ByteBuffer part = frame(in); part.hasRemaining(); part = frame(in)) {
        long[] ids = new long[part.remaining() / (Long.BYTES + Double.BYTES)];
        double[] values = new double[ids.length];
        part.asLongBuffer().get(ids);
        part.position(Long.BYTES * ids.length).asDoubleBuffer().get(values);
        sink.accept(new Coefficients(ids, values));
      }
      return new Head(fields, scalars);
    } catch (EOFException cutShort) {
      throw new Torn();
    }
  }

  private static void frames(DataOutputStream out, Coefficients part) {
    for (int from = 0; from < part.size(); from += PART) {
      int size = Math.min(PART, part.size() - from);
      ByteBuffer bytes = ByteBuffer.allocate((Long.BYTES + Double.BYTES) * size);
      bytes.asLongBuffer().put(part.ids(), from, size);
      bytes.position(Long.BYTES * size).asDoubleBuffer().put(part.values(), from, size);
      try {
        frame(out, bytes.array());
      } catch (IOException failure) {
        throw new UncheckedIOException(Failures.reason(failure), failure);
      }
    }
  }

  private static void frame(DataOutputStream out, byte[] bytes) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
    out.writeInt(checksum(bytes));
  }

  private static ByteBuffer frame(DataInputStream in) throws IOException {
    int length = in.readInt();
    // readNBytes allocates as it reads, so a damaged length costs no more than the file's size.
    byte[] bytes = in.readNBytes(Math.max(0, length));
    if (bytes.length != length || in.readInt() != checksum(bytes)) {
      throw new Torn();
    }
    return ByteBuffer.wrap(bytes);
  }

  /** Covers the length too, so that a run of zeros is no valid empty frame. */
  private static int checksum(byte[] bytes) {
    CRC32C sum = new CRC32C();
    sum.update(ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
    sum.update(bytes);
    return (int) sum.getValue();
  }
}
