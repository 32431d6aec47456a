package dev.lariat.data.read.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;

/** Text of another encoding as UTF-8. Bytes that the encoding does not allow are an error. */
final class Utf8Stream extends InputStream {
  private final Reader reader;
  private final char[] characters = new char[1 << 14];
  private byte[] bytes = new byte[0];
  private int at;

  Utf8Stream(InputStream source, Charset charset) {
    this.reader = new InputStreamReader(source, charset.newDecoder());
  }

  @Override
  public int read() throws IOException {
    return fill() ? bytes[at++] & 0xFF : -1;
  }

  @Override
  public int read(byte[] into, int from, int length) throws IOException {
    if (!fill()) {
      return -1;
    }
    int count = Math.min(length, bytes.length - at);
    System.arraycopy(bytes, at, into, from, count);
    at += count;
    return count;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  private boolean fill() throws IOException {
    if (at == bytes.length) {
      int count = reader.read(characters, 0, characters.length - 1);
      if (count < 0) {
        return false;
      }
      if (Character.isHighSurrogate(characters[count - 1])) {
        count += Math.max(0, reader.read(characters, count, 1));
      }
      bytes = new String(characters, 0, count).getBytes(UTF_8);
      at = 0;
    }
    return true;
  }
}
