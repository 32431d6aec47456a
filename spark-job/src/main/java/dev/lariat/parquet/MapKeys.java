package dev.lariat.parquet;

import dev.lariat.base.BadInputException;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.text.Words;
import dev.lariat.engine.Engine;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The names behind the hashed ids of a map's keys. A few are kept in memory; of a billion, only
 * those with a coefficient are looked up, after the fit.
 */
record MapKeys(ParquetSource source) implements FeatureNames.Lookup {
  /** What all tasks together may send to the driver. */
  private static final int MOST_SENT = 2_000_000;

  private static final int MOST_KEPT = 200_000;

  private record Found(Map<Long, String> names, boolean complete) implements Serializable {}

  /** Ends a pass that has seen too many names. */
  private static final class TooMany extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** All names, unless they are too many. */
  Optional<Map<Long, String>> all(Engine engine) {
    int limit = Math.min(MOST_KEPT, MOST_SENT / source.splits());
    List<Found> parts = engine.map("find names", source.splits(), split -> some(split, limit));
    return parts.stream().allMatch(Found::complete)
        ? Optional.of(join(parts)).filter(names -> names.size() <= MOST_KEPT)
        : Optional.empty();
  }

  @Override
  public Map<Long, String> find(Engine engine, long[] ids) {
    return join(engine.map("find names", source.splits(), split -> wanted(split, ids)));
  }

  private Found some(int split, int limit) {
    Map<Long, String> names = new HashMap<>();
    try {
      source.keys(
          split,
          (name, id) -> {
            put(names, id, name);
            if (names.size() > limit) {
              throw new TooMany();
            }
          });
      return new Found(names, true);
    } catch (TooMany stop) {
      return new Found(new HashMap<>(), false);
    }
  }

  private Found wanted(int split, long[] ids) {
    Map<Long, String> names = new HashMap<>();
    source.keys(
        split,
        (name, id) -> {
          if (Arrays.binarySearch(ids, id) >= 0) {
            put(names, id, name);
          }
        });
    return new Found(names, true);
  }

  private Map<Long, String> join(List<Found> parts) {
    Map<Long, String> names = new HashMap<>();
    parts.forEach(part -> part.names.forEach((id, name) -> put(names, id, name)));
    return names;
  }

  private void put(Map<Long, String> names, long id, String name) {
    String other = names.putIfAbsent(id, name);
    if (other != null && !other.equals(name)) {
      throw BadInputException.in(
          source.plan().file(),
          "the keys %s and %s have the same hash; rename one"
              .formatted(Words.quote(other), Words.quote(name)));
    }
  }
}
