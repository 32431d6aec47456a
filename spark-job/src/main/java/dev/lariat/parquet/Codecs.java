package dev.lariat.parquet;

import dev.lariat.base.BadInputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopCodecs;
import org.brotli.dec.BrotliInputStream;

/** The library's codecs, and Brotli, for which it wants a native library that Spark lacks. */
final class Codecs implements CompressionCodecFactory {
  private final CompressionCodecFactory usual = HadoopCodecs.newFactory(0);
  private final String file;

  Codecs(String file) {
    this.file = file;
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    return usual.getCompressor(codec);
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    if (codec == CompressionCodecName.BROTLI) {
      return new Brotli();
    }
    try {
      return usual.getDecompressor(codec);
    } catch (RuntimeException | NoClassDefFoundError absent) {
      throw BadInputException.in(
          file, "the file is compressed with " + codec + ", whose codec is not on the class path");
    }
  }

  @Override
  public void release() {
    usual.release();
  }

  private static final class Brotli implements BytesInputDecompressor {
    @Override
    public BytesInput decompress(BytesInput packed, int length) throws IOException {
      try (InputStream in = new BrotliInputStream(packed.toInputStream())) {
        byte[] plain = in.readNBytes(length);
        if (plain.length < length) {
          throw new EOFException("a page is shorter than it says");
        }
        return BytesInput.from(plain);
      }
    }

    @Override
    public void decompress(ByteBuffer packed, int packedLength, ByteBuffer plain, int length)
        throws IOException {
      byte[] bytes = new byte[packedLength];
      packed.get(bytes);
      plain.put(decompress(BytesInput.from(bytes), length).toInputStream().readAllBytes());
    }

    @Override
    public void release() {}
  }
}
