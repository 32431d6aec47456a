package dev.lariat.data.read.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lariat.base.Heap;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.apache.commons.compress.compressors.snappy.FramedSnappyCompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.MemoryLimitException;
import org.tukaani.xz.XZInputStream;

/** The compressions, told by their first bytes. Each reads all streams of a joined archive. */
public enum Compression {
  NONE,
  GZIP,
  BZIP2,
  XZ,
  ZSTD,
  /** This and the next two are Hadoop's. */
  DEFLATE,
  SNAPPY,
  LZ4,
  FRAMED_SNAPPY,
  FRAMED_LZ4;

  /** A sound archive that needs more memory than is allowed. */
  static final class PastLimit extends IOException {
    private static final long serialVersionUID = 1;

    PastLimit(String message) {
      super(message);
    }
  }

  /** The first bytes of a file, one a character. */
  static Compression of(String head) {
    if (head.startsWith("\037\213")) {
      return GZIP;
    }
    if (head.startsWith("BZh")
        && (head.startsWith("1AY&SY", 4) || head.startsWith("\027rE8P", 4))) {
      return BZIP2;
    }
    if (head.startsWith("\3757zXZ")) {
      return XZ;
    }
    if (head.startsWith("\004\"M\030")) {
      return FRAMED_LZ4;
    }
    if (head.startsWith("\377\006\0\0sNaPpY")) {
      return FRAMED_SNAPPY;
    }
    if (head.startsWith("\0")) {
      return HadoopBlocks.of(head.getBytes(ISO_8859_1));
    }
    if (isZlib(head)) {
      return DEFLATE;
    }
    // A skippable frame comes first in what pzstd writes.
    return head.startsWith("(\265/\375") || head.startsWith("*M\030", 1) ? ZSTD : NONE;
  }

  String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  InputStream unpack(InputStream packed) throws IOException {
    return this == NONE ? packed : Codecs.open(this, new BufferedInputStream(packed, 1 << 16));
  }

  /** The limit that a sound archive has passed, or null for any other failure. */
  @Nullable String limitPassed(Exception failure) {
    return failure instanceof PastLimit
        ? failure.getMessage()
        : this == XZ ? Codecs.dictionaryLimit(failure) : null;
  }

  /** The mark has only two bytes, and one form of it is the text "x^". */
  private static boolean isZlib(String head) {
    if (head.length() < 2
        || head.charAt(0) != 'x'
        || "\001^\234\332".indexOf(head.charAt(1)) < 0
        || head.chars().allMatch(c -> c >= ' ' || (c >= '\t' && c <= '\r'))) {
      return false;
    }
    Inflater inflater = new Inflater();
    try {
      inflater.setInput(head.getBytes(ISO_8859_1));
      inflater.inflate(new byte[64]);
      return true;
    } catch (DataFormatException text) {
      return false;
    } finally {
      inflater.end();
    }
  }

  /** A class apart, so that plain files load none of the libraries. */
  private static final class Codecs {
    /** The dictionary lies in the heap, and {@code xz -9} takes 64 MiB. */
    private static long xzBytes() {
      long heap = Runtime.getRuntime().maxMemory();
      return Math.max(heap / 3, Math.min(256 << 20, heap * 2 / 3));
    }

    static InputStream open(Compression compression, BufferedInputStream packed)
        throws IOException {
      return switch (compression) {
        case NONE -> packed;
        case GZIP -> new GzipMembers(packed);
        case BZIP2 -> new BZip2CompressorInputStream(packed, true);
        case XZ -> new XZInputStream(packed, (int) Math.min(xzBytes() >> 10, Integer.MAX_VALUE));
        case ZSTD -> ZstdFrames.unpack(packed);
        case DEFLATE -> new ZlibStreams(packed);
        case SNAPPY, LZ4 -> new HadoopBlocks(packed, compression == SNAPPY);
        case FRAMED_SNAPPY -> new FramedSnappyCompressorInputStream(packed);
        case FRAMED_LZ4 -> new FramedLZ4CompressorInputStream(packed, true);
      };
    }

    static @Nullable String dictionaryLimit(Exception failure) {
      if (!(failure instanceof MemoryLimitException limit)) {
        return null;
      }
      long needed = 1024L * limit.getMemoryNeeded();
      return "its dictionary of %s is past the limit of %s in this heap; set LARIAT_HEAP=%sg, or unpack it"
          .formatted(Heap.size(needed), Heap.size(xzBytes()), ((4 * needed) >> 30) + 1);
    }
  }
}
