package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.InputOptions.Missing;
import dev.lariat.data.read.Tally.Example;
import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.Signs;
import dev.lariat.data.read.text.Words;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** Asks all that a census leaves open in one message, which ends with flags that settle it. */
final class Questions {
  /** More different words than this among numbers are no marks for missing values. */
  private static final int MOST_MARKS = 5;

  /** So many cells with words, among at most so many values, may be levels like "3+". */
  private static final int FEWEST_WORDY_CELLS = 10;

  private static final int MOST_MIXED_LEVELS = 20;
  private static final int MOST_LINES = 20;

  /** In fewer rows a measurement may take only two values by chance. */
  private static final int FEWEST_ROWS_OF_CLASSES = 10;

  private final TablePlan plan;
  private final Census census;
  private final Decimals decimals;
  private final List<String> lines = new ArrayList<>();
  private final SortedSet<Integer> ignore = new TreeSet<>();
  private final SortedSet<Integer> categorical = new TreeSet<>();
  private final Set<String> marks = new LinkedHashSet<>();
  private final Set<String> flags = new LinkedHashSet<>();
  private boolean needsEditing;

  private Questions(TablePlan plan, Census census, Decimals decimals) {
    this.plan = plan;
    this.census = census;
    this.decimals = decimals;
  }

  /** Throws unless nothing is open. */
  static void ask(
      TablePlan plan, Census census, Decimals decimals, Map<Integer, String> unreadable) {
    Questions questions = new Questions(plan, census, decimals);
    unreadable.forEach(questions::askOfType);
    questions.askOfColumns();
    questions.askOfGaps();
    if (!questions.lines.isEmpty()) {
      questions.advise();
      throw new BadInputException(questions.message());
    }
  }

  private void askOfType(int column, String file) {
    ignore.add(column);
    lines.add(
        "%s: %s is not a number, a string, a date, a vector or a map to numbers; --ignore it"
            .formatted(file, plan.describe(column)));
  }

  private void askOfColumns() {
    List<Integer> different = new ArrayList<>();
    boolean strays = false;
    for (Map.Entry<Integer, Tally> entry : census.tallies.entrySet()) {
      int column = entry.getKey();
      Tally tally = entry.getValue();
      if (kind(column) != Kind.NUMBER) {
        continue;
      }
      if (!tally.isWords()) {
        strays |= askOfNumbers(column, tally);
      } else if (tally.isMostlyDifferent(census.rows)) {
        different.add(column);
      }
    }
    if (!different.isEmpty()) {
      ignore.addAll(different);
      Tally first = census.tally(different.get(0));
      lines.add(
          0,
          "%s: the words of %s are %s, like ids or free text (%s); --ignore leaves them out%s"
              .formatted(
                  plan.file(),
                  names(different),
                  different.stream().anyMatch(column -> census.tally(column).tooMany)
                      ? "too long, too many or nearly all different"
                      : "nearly all different",
                  Words.quote(first.example(Tally.WORD).text),
                  strays ? "" : ", --categorical makes a feature of each"));
    }
  }

  /** Returns whether a stray cell was found. */
  private boolean askOfNumbers(int column, Tally tally) {
    Example misfit = tally.misfit();
    if (misfit == null) {
      Example number = tally.unreadable;
      if (number != null) {
        String text = Signs.bare(number.text);
        add(number, column, decimals.fault(text));
        // Where commas separate cells, or other cells show the mark, this one is a thousand.
        boolean settles = Decimals.isAmbiguous(text) && decimals.mark() != Decimals.UNSETTLED;
        needsEditing |= !settles;
        if (settles) {
          flags.add("--decimal " + (decimals.mark() == ',' ? "comma" : "point"));
        }
      }
      return false;
    }
    String cause = CellFaults.misfitCause(misfit.text, tally.unit(), decimals);
    List<String> words = tally.words();
    long wordy = tally.cells(Tally.WORD);
    if (wordy >= FEWEST_WORDY_CELLS
        && 20 * wordy >= tally.cells()
        && !tally.tooMany
        && tally.spellings.size() <= MOST_MIXED_LEVELS
        && words.stream().noneMatch(Tally::isError)) {
      categorical.add(column);
      add(
          misfit,
          column,
          cause
              + "; the column has "
              + tally.spellings.size()
              + " different values, and --categorical makes them levels");
      return false;
    }
    if (words.size() > MOST_MARKS || (tally.tooMany && wordy > MOST_MARKS)) {
      ignore.add(column);
      add(
          misfit,
          column,
          cause + ", nor are " + (wordy - 1) + " more cells; correct them, or --ignore the column");
    } else if (mayMarkGap(misfit.text) && words.stream().allMatch(Questions::mayMarkGap)) {
      marks.addAll(words.isEmpty() ? List.of(misfit.text) : words);
      add(
          misfit,
          column,
          cause + "; correct it, or list it after --missing-values if it marks a gap");
    } else {
      needsEditing = true;
      add(misfit, column, cause + (Totals.isWord(misfit.text) ? "; delete a row of totals" : ""));
    }
    return true;
  }

  /** A cell such as "about 12" has a value, which must not be thrown away on this advice. */
  private static boolean mayMarkGap(String cell) {
    return Tally.form(cell).equals(Tally.WORD)
        && !Totals.isWord(cell)
        && (Tally.isError(cell) || cell.chars().noneMatch(Character::isDigit));
  }

  private void askOfGaps() {
    List<Integer> columns = new ArrayList<>(census.gaps.keySet());
    columns.removeAll(ignore);
    Missing rule = Missing.MEAN;
    int shown = columns.isEmpty() ? -1 : columns.get(0);
    for (int column : columns) {
      if (rule != Missing.DROP && !CellFaults.fills(rule, kind(column))) {
        rule = kind(column).holdsFeatures() ? Missing.ZERO : Missing.DROP;
        shown = column;
      }
    }
    Example gap = census.gaps.get(shown);
    if (gap != null) {
      // The first gap, and the one that rules out the mean.
      for (int column : new LinkedHashSet<>(List.of(columns.get(0), shown))) {
        Example first = Objects.requireNonNull(census.gaps.get(column));
        add(first, column, CellFaults.gapCause(first.text, kind(column), plan));
      }
      if (columns.size() > 1) {
        lines.add("Values are missing in " + names(columns.stream().sorted().toList()) + ".");
      }
      List<String> names =
          census.missingWords.stream().filter(word -> word.matches("\\p{L}+")).toList();
      if (!names.isEmpty()
          && columns.stream().anyMatch(k -> census.withMissingWords.get(k) && isCategory(k))) {
        lines.add(
            "If "
                + Words.quote(names.get(0))
                + " is a real level, list only the true marks after --missing-values.");
      }
    }
    boolean unruled = plan.options().missing() == Missing.FAIL;
    if (gap != null && !unruled) {
      lines.add("Change the rule of --missing, or mend those cells.");
      needsEditing = true;
    } else if (unruled && (gap != null || !marks.isEmpty())) {
      flags.add("--missing " + Words.key(rule.name()));
    }
  }

  /** Adds what the next command would else refuse or warn of. */
  private void advise() {
    InputOptions.Purpose purpose = plan.options().purpose();
    if (purpose == null) {
      return;
    }
    List<Moments.Named> numbers = new ArrayList<>();
    boolean levels = !categorical.isEmpty();
    for (int column = 0; column < census.moments.length; column++) {
      Moments moments = census.moments[column];
      levels |= isCategory(column) && !ignore.contains(column);
      if (moments != null && moments.numbersRows(census.rows)) {
        ignore.add(column);
        lines.add("Also, " + plan.describe(column) + " only numbers the rows.");
      } else if (moments != null && !ignore.contains(column)) {
        numbers.add(new Moments.Named(plan.describe(column), moments));
      }
    }
    boolean telling =
        census.rows >= FEWEST_ROWS_OF_CLASSES
            || census.labels.stream().noneMatch(Decimals::isNumber);
    if (!purpose.lossGiven() && census.labels.size() == 2 && telling) {
      lines.add(
          "Also, the labels " + Words.quote(List.copyOf(census.labels)) + " look like classes.");
      flags.add("--loss logistic");
    }
    if (!purpose.standardizes()) {
      Moments.unlikeUnits(numbers, levels)
          .ifPresent(
              advice -> {
                lines.add("Also, " + advice + ".");
                flags.add("--standardize");
              });
    }
  }

  private String message() {
    List<String> words = new ArrayList<>();
    addList(words, "--ignore", ignore.stream().map(plan::word).toList());
    addList(words, "--categorical", categorical.stream().map(plan::word).toList());
    if (!marks.isEmpty()) {
      List<String> all = new ArrayList<>(census.missingWords);
      all.addAll(marks);
      addList(words, "--missing-values", all);
    }
    words.addAll(flags);
    List<String> shown = new ArrayList<>(lines.subList(0, Math.min(MOST_LINES, lines.size())));
    if (lines.size() > MOST_LINES) {
      shown.add("There are " + (lines.size() - MOST_LINES) + " more such lines.");
    }
    if (!words.isEmpty()) {
      shown.add(
          (needsEditing ? "For the rest, add: " : "To go on, add: ") + String.join(" ", words));
    }
    return String.join("\n", shown);
  }

  private static void addList(List<String> words, String flag, Collection<String> items) {
    String list = String.join(",", items);
    if (!items.isEmpty()) {
      words.add(flag + (list.startsWith("-") ? "=" : " ") + Words.forShell(list));
    }
  }

  private void add(Example cell, int column, String cause) {
    lines.add(cell.place.describe() + ": in " + plan.describe(column) + ", " + cause);
  }

  private String names(List<Integer> columns) {
    return columns.size() == 1
        ? plan.describe(columns.get(0))
        : "the columns " + Words.quote(columns.stream().map(plan::word).toList());
  }

  private boolean isCategory(int column) {
    Tally tally = census.tallies.get(column);
    return kind(column) == Kind.CATEGORY || (tally != null && tally.isWords());
  }

  private Kind kind(int column) {
    return plan.columns().get(column).kind();
  }
}
