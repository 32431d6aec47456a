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
  private final String file;
  private final List<String> names;
  private final Map<String, List<Integer>> byKey = new HashMap<>();

  ColumnNames(String file, List<String> names) {
    this.file = file;
    this.names = names;
    for (int position = 0; position < names.size(); position++) {
      if (!names.get(position).isEmpty()) {
        byKey
            .computeIfAbsent(Words.key(names.get(position)), key -> new ArrayList<>())
            .add(position);
      }
    }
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
    List<Integer> alike = byKey.getOrDefault(Words.key(name), List.of());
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
