package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Where a run of labels came from. Whether a word, a negative label, 0 or a positive one other than
 * 1 is a fault depends on its use, so the first of each is remembered. A split does not know its
 * first line's number; joining the origins of consecutive splits adds the lines up.
 *
 * @param first the file in which the run begins; empty if the labels came from no file
 * @param last the file in which it ends, and how many of that file's lines it covers
 * @param oddities the first line of each kind that the user should hear of
 */
record Origin(
    String first,
    Place last,
    @Nullable Place word,
    @Nullable Place negative,
    @Nullable Place zero,
    @Nullable Place other,
    Map<Oddity, Sighting> oddities)
    implements Serializable {
  static final Origin NONE =
      new Origin("", new Place("", 0, false), null, null, null, null, Map.of());

  /** A line that was read, but perhaps not as it was meant. */
  enum Oddity {
    REPEATED_HEADER,
    ROW_LIKE_HEADER,
    QUOTED_ROWS,
    TOTALS
  }

  record Sighting(Place place, Remark remark, long count) implements Serializable {}

  /** A line, counted from the file's start if it is {@code anchored}, else from the run's. */
  record Place(String file, long line, boolean anchored) implements Serializable {
    Place after(Place end) {
      return anchored || !file.equals(end.file)
          ? this
          : new Place(file, end.line + line, end.anchored);
    }

    String describe() {
      return anchored ? file + ", line " + line : file;
    }
  }

  Origin then(Origin next) {
    if (first.isEmpty() || next.first.isEmpty()) {
      return first.isEmpty() ? next : this;
    }
    Map<Oddity, Sighting> all = new TreeMap<>(oddities);
    next.oddities.forEach(
        (kind, seen) ->
            all.merge(
                kind,
                new Sighting(seen.place.after(last), seen.remark, seen.count),
                (one, later) -> new Sighting(one.place, one.remark, one.count + later.count)));
    return new Origin(
        first,
        next.last.after(last),
        earlier(word, next.word),
        earlier(negative, next.negative),
        earlier(zero, next.zero),
        earlier(other, next.other),
        all.isEmpty() ? Map.of() : all);
  }

  List<Remark> remarks() {
    List<Remark> remarks = new ArrayList<>();
    for (Sighting seen : oddities.values()) {
      String more = seen.count == 1 ? "" : " (and " + (seen.count - 1) + " more)";
      remarks.add(
          new Remark(
              seen.place.describe() + more + ": " + seen.remark.text(), seen.remark.warning()));
    }
    return remarks;
  }

  /** Where the first label of this one's kind stands, if that is known. */
  @Nullable Place placeOf(double label) {
    return Spellings.isWord(label) ? word : label < 0 ? negative : label == 0 ? zero : other;
  }

  /** A fault of the labels as a whole. */
  BadInputException fault(String cause) {
    if (first.isEmpty()) {
      return new BadInputException(cause);
    }
    return BadInputException.in(
        first.equals(last.file) ? first : first + " to " + last.file, cause);
  }

  BadInputException fault(@Nullable Place place, String cause) {
    if (place == null) {
      return fault(cause);
    }
    return place.anchored
        ? BadInputException.at(place.file, place.line, cause)
        : BadInputException.in(place.file, cause);
  }

  private @Nullable Place earlier(@Nullable Place own, @Nullable Place next) {
    return own != null || next == null ? own : next.after(last);
  }
}
