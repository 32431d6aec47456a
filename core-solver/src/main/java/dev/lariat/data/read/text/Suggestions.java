package dev.lariat.data.read.text;

import dev.lariat.base.WrongCallException;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Finds the word that a mistyped one was meant to be. */
public final class Suggestions {
  private Suggestions() {}

  /** The choice that the word spells, in any letter case and with "_" for "-"; else refuses it. */
  public static String choose(String flag, String word, List<String> choices) {
    String plain = plain(word);
    if (choices.contains(plain)) {
      return plain;
    }
    int last = choices.size() - 1;
    String others = last == 0 ? "" : String.join(", ", choices.subList(0, last)) + " or ";
    throw new WrongCallException(
        (flag + " is " + others + choices.get(last) + ", not " + Words.quote(word))
            + didYouMean(word, choices));
  }

  /** A second line for a message, or nothing if no candidate is near. */
  public static String didYouMean(String word, Collection<String> candidates) {
    return nearest(word, candidates).map(near -> "\nDid you mean " + near + "?").orElse("");
  }

  public static Optional<String> nearest(String word, Collection<String> candidates) {
    String typed = plain(word).replaceFirst("^-+", "");
    if (typed.isEmpty() || typed.length() > 100) {
      return Optional.empty();
    }
    String best = null;
    int least = Math.max(1, typed.length() / 3) + 1;
    for (String candidate : candidates) {
      String bare = candidate.replaceFirst("^-+", "");
      boolean part = typed.length() >= 3 && (bare.startsWith(typed) || bare.endsWith("-" + typed));
      int distance = Math.min(part ? 1 : Integer.MAX_VALUE, distance(typed, bare));
      if (distance < least && bare.length() > 1) {
        least = distance;
        best = candidate;
      }
    }
    return Optional.ofNullable(best);
  }

  private static String plain(String word) {
    return word.toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The fewest insertions, deletions, changes and swaps of neighbours that turn a into b. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
