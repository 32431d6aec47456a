package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Where a run of labels came from. Whether a word or a negative label is a fault depends on the
 * loss, so the first of each is remembered. A split does not know its first line's number; joining
 * the origins of consecutive splits adds the lines up.
 *
 * @param first the file in which the run begins; empty if the labels came from no file
 * @param last the file in which it ends, and how many of that file's lines it covers
 */
record Origin(String first, Place last, @Nullable Place word, @Nullable Place negative)
    implements Serializable {
  static final Origin NONE = new Origin("", new Place("", 0, false), null, null);

  /** A line, counted from the file's start if it is {@code anchored}, else from the run's. */
  record Place(String file, long line, boolean anchored) implements Serializable {
    Place after(Place end) {
      return anchored || !file.equals(end.file)
          ? this
          : new Place(file, end.line + line, end.anchored);
    }
  }

  Origin then(Origin next) {
    if (first.isEmpty() || next.first.isEmpty()) {
      return first.isEmpty() ? next : this;
    }
    return new Origin(
        first, next.last.after(last), earlier(word, next.word), earlier(negative, next.negative));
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
