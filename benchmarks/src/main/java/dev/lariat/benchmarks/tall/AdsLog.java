package dev.lariat.benchmarks.tall;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;

/**
 * Writes a synthetic advertising log as LIBSVM text: 24 one-hot fields with power-law levels, some
 * nested in others and some crossed, hashed to ids. Many levels have a small effect, so a good
 * model has a large support.
 */
public final class AdsLog {
  private long state;
  private final long ids;

  private AdsLog(long seed, int bits) {
    this.state = mix(seed);
    this.ids = (1L << bits) - 1;
  }

  public static void main(String[] arguments) throws IOException {
    if (arguments.length != 4) {
      System.err.println("usage: benchmarks/java tall.AdsLog ROWS SEED BITS FILE");
      System.exit(2);
    }
    write(
        (long) Double.parseDouble(arguments[0]),
        Long.parseLong(arguments[1]),
        Integer.parseInt(arguments[2]),
        Path.of(arguments[3]));
  }

  /** The ids have at most 30 bits. The file appears when it is whole. */
  static void write(long rows, long seed, int bits, Path file) throws IOException {
    AdsLog log = new AdsLog(seed, bits);
    Path partial = file.resolveSibling(file.getFileName() + ".partial");
    try (Writer out = Files.newBufferedWriter(partial, US_ASCII)) {
      StringBuilder line = new StringBuilder();
      for (long row = 0; row < rows; row++) {
        line.setLength(0);
        out.append(log.nextRow(line));
      }
    }
    Files.move(partial, file, StandardCopyOption.REPLACE_EXISTING);
  }

  private StringBuilder nextRow(StringBuilder line) {
    long[] levels = nextLevels();
    int[] features = new int[levels.length];
    double score = -2.6;
    for (int field = 0; field < levels.length; field++) {
      long key = pair(levels[field], 100 + field);
      features[field] = (int) (1 + Long.remainderUnsigned(key, ids));
      score += unit(mix(key + 1)) < 0.4 ? 1.6 * (unit(mix(key + 2)) - 0.5) : 0;
    }
    Arrays.sort(features);
    line.append(draw() < 1 / (1 + Math.exp(-score)) ? '1' : '0');
    for (int k = 0; k < features.length; k++) {
      if (k == 0 || features[k] != features[k - 1]) {
        line.append(' ').append(features[k]).append(":1");
      }
    }
    return line.append('\n');
  }

  private long[] nextLevels() {
    long user = zipf(2e7);
    long ad = zipf(6e5);
    long page = zipf(3e6);
    long query = zipf(1e7);
    long campaign = parent(ad, 1, 60_000);
    long seller = parent(campaign, 2, 8000);
    long trade = parent(seller, 3, 40);
    long site = parent(page, 4, 20_000);
    long topic = parent(site, 5, 30);
    long town = parent(user, 6, 5000);
    long region = parent(town, 7, 60);
    long device = parent(user, 8, 900);
    long age = parent(user, 9, 8);
    long hour = (long) (draw() * 24);
    long slot = zipf(6);
    return new long[] {
      user,
      ad,
      page,
      query,
      campaign,
      seller,
      trade,
      site,
      topic,
      town,
      region,
      device,
      age,
      hour,
      slot,
      pair(ad, site),
      pair(seller, topic),
      pair(trade, topic),
      pair(trade, age),
      pair(campaign, region),
      pair(query, trade),
      pair(user, trade),
      pair(site, slot),
      pair(device, hour)
    };
  }

  private static long parent(long level, long field, long levels) {
    return Long.remainderUnsigned(pair(level, field), levels);
  }

  private long zipf(double levels) {
    return (long) Math.exp(draw() * Math.log(levels + 1));
  }

  private double draw() {
    state += 0x9e3779b97f4a7c15L;
    return unit(mix(state));
  }

  private static long pair(long a, long b) {
    return mix(mix(a + 1) + b);
  }

  private static double unit(long bits) {
    return (double) (bits >>> 11) * 0x1p-53;
  }

  /**
   * SplitMix64's finaliser, written out so that the log stays the same whatever the solver uses.
   */
  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
