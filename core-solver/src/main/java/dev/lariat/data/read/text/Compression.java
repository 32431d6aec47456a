package dev.lariat.data.read.text;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.tukaani.xz.XZInputStream;

/** The compressions, told by their first bytes. Each reads all streams of a joined archive. */
public enum Compression {
  NONE,
  GZIP,
  BZIP2,
  XZ,
  ZSTD;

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
    // A skippable frame comes first in what pzstd writes.
    return head.startsWith("(\265/\375") || head.startsWith("*M\030", 1) ? ZSTD : NONE;
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  InputStream unpack(InputStream packed) throws IOException {
    return this == NONE ? packed : Codecs.open(this, new BufferedInputStream(packed, 1 << 16));
  }

  /** A class apart, so that plain files load none of the libraries. */
  private static final class Codecs {
    private static final int XZ_KIBIBYTES = 256 << 10;

    // The builder that replaces the gzip constructor is missing from the library in Spark 3.5.
    @SuppressWarnings("deprecation")
    static InputStream open(Compression compression, InputStream packed) throws IOException {
      return switch (compression) {
        case NONE -> packed;
        case GZIP -> new GzipCompressorInputStream(packed, true);
        case BZIP2 -> new BZip2CompressorInputStream(packed, true);
        case XZ -> new XZInputStream(packed, XZ_KIBIBYTES);
        case ZSTD -> new ZstdFrames(packed);
      };
    }
  }
}
