package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.data.read.text.Numbers;
import dev.lariat.data.read.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The names of one file's columns, found exactly or else in any letter case. */
final class ColumnNames {
  private static final int MOST_PIECES = 16;

  private final String file;
  private final List<String> names;
  private final Map<String, List<Integer>> byKey = new HashMap<>();

  ColumnNames(String file, List<String> names) {
    this.file = file;
    this.names = names;
    for (int position = 0; position < names.size(); position++) {
      if (!names.get(position).isEmpty()) {
        byKey.computeIfAbsent(key(names.get(position)), key -> new ArrayList<>()).add(position);
      }
    }
  }

  /** Equal for names in any letter case, and for the numbers 900 and 900.0. */
  static String key(String name) {
    return Levels.key(name, '.');
  }

  /** How a message speaks of a column. */
  static String describe(String name, int position) {
    return "column " + (name.isEmpty() ? Integer.toString(position + 1) : Words.quote(name));
  }

  boolean isNamed() {
    return !byKey.isEmpty();
  }

  /** The positions, from 0, of the columns of that name. */
  List<Integer> named(String name) {
    List<Integer> alike = byKey.getOrDefault(key(name), List.of());
    List<Integer> exact =
        alike.stream().filter(position -> names.get(position).equals(name)).toList();
    return exact.isEmpty() ? alike : exact;
  }

  /** The one column of that name, or −1. */
  int only(String name) {
    List<Integer> found = named(name);
    if (found.size() > 1) {
      throw twice(found.get(0), found.get(1));
    }
    return found.isEmpty() ? -1 : found.get(0);
  }

  /**
   * The column that stands for one of another table's, or −1. Letter case is overlooked only where
   * no other column of that table could be meant.
   */
  int counterpart(String name, ColumnNames table) {
    List<Integer> found = new ArrayList<>(named(name));
    if (!found.isEmpty() && !names.get(found.get(0)).equals(name)) {
      List<String> rivals =
          table.byKey.getOrDefault(key(name), List.of()).stream().map(table.names::get).toList();
      found.removeIf(position -> rivals.contains(names.get(position)));
      if (rivals.stream().anyMatch(rival -> !rival.equals(name) && !names.contains(rival))) {
        return -1;
      }
    }
    if (found.size() > 1) {
      throw twice(found.get(0), found.get(1));
    }
    return found.isEmpty() ? -1 : found.get(0);
  }

  /** A flag's list was cut at every comma. Joins the pieces again that are one column's name. */
  List<String> rejoin(List<String> pieces) {
    List<String> words = new ArrayList<>();
    for (int from = 0, to; from < pieces.size(); from = to) {
      to = Math.min(pieces.size(), from + MOST_PIECES);
      while (to > from + 1 && !isOneName(pieces.subList(from, to))) {
        to--;
      }
      String word = String.join(",", pieces.subList(from, to));
      boolean quoted = word.matches("\".+\"") && named(word).isEmpty();
      words.add(quoted ? word.substring(1, word.length() - 1) : word);
    }
    return words;
  }

  private boolean isOneName(List<String> pieces) {
    return !named(String.join(",", pieces)).isEmpty()
        && pieces.stream().anyMatch(piece -> named(piece).isEmpty() || piece.startsWith(" "));
  }

  /** The columns that a user means by a name, or else by a position from 1. */
  List<Integer> meant(String word) {
    List<Integer> found = named(word);
    long position = Numbers.parseIndex(word);
    return found.isEmpty() && position >= 1 && position <= names.size()
        ? List.of((int) position - 1)
        : found;
  }

  /** The one column that the word after a flag means. */
  int require(String flag, String word) {
    List<Integer> found = meant(word);
    if (found.isEmpty()) {
      throw BadInputException.in(
          file, flag + " " + Words.quote(word) + " is no column; " + listing());
    }
    if (found.size() > 1) {
      throw twice(found.get(0), found.get(1));
    }
    return found.get(0);
  }

  String listing() {
    return isNamed()
        ? "the columns are " + Words.quote(names.stream().filter(name -> !name.isEmpty()).toList())
        : "the table has no header (see --header), and its columns go by position, 1 to "
            + names.size();
  }

  private BadInputException twice(int first, int second) {
    return BadInputException.in(
        file,
        "columns %s and %s are both named %s; rename one, or --ignore it by position"
            .formatted(first + 1, second + 1, Words.quote(names.get(first))));
  }
}
