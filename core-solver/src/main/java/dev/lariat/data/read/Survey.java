package dev.lariat.data.read;

import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.InputOptions.Missing;
import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.Words;
import dev.lariat.engine.Engine;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/**
 * A table's plan, finished for a fit: every column has its kind, levels, unit, mean and ids. A pass
 * over the rows is made only where the table has words or gaps.
 *
 * @param passed whether all rows were looked at
 */
public record Survey(TablePlan plan, Census census, boolean passed) {
  /** Larger input is refused at its first fault, and not read again for a fuller message. */
  static final long MOST_RECONSIDERED = 1L << 30;

  /** The driver joins the censuses of this many splits a core before it asks for more. */
  private static final int LONGEST_WAVE = 16;

  /**
   * Surveys a table whose columns have types, such as Parquet.
   *
   * @param strings which columns hold strings or dates in some part
   * @param unreadable for each used column of a type that cannot be read, the file that has it so;
   *     the reader must pass over those
   */
  public static Survey ofTyped(
      Engine engine,
      TableReader reader,
      TablePlan plan,
      IntPredicate strings,
      Map<Integer, String> unreadable) {
    BitSet listed = new BitSet();
    for (int k = 0; k < plan.columns().size(); k++) {
      listed.set(k, plan.columns().get(k).kind() == Kind.NUMBER && strings.test(k));
    }
    TablePlan exact =
        plan.with(
            k -> {
              Column column = plan.columns().get(k);
              boolean words = strings.test(k) && column.kind() != Kind.IGNORED;
              return words ? column.with(column.reading().withExact(true)) : column;
            });
    long holders = plan.columns().stream().filter(column -> column.kind().holdsFeatures()).count();
    boolean sized = plan.has(Kind.VECTOR) && holders > 1;
    return of(engine, reader, exact, listed, Decimals.POINT, unreadable, sized);
  }

  /** After a fault in reading a typed table of that size, throws all that a survey would ask. */
  public static void askAgain(Engine engine, TableReader reader, TablePlan plan, long bytes) {
    if (!plan.followsModel() && bytes <= MOST_RECONSIDERED) {
      Questions.ask(plan, count(engine, reader, plan, new BitSet()), Decimals.POINT, Map.of());
    }
  }

  /** {@code listed} holds the columns that are taken for numbers but may be words. */
  static Survey of(
      Engine engine,
      TableReader reader,
      TablePlan plan,
      BitSet listed,
      Decimals decimals,
      Map<Integer, String> unreadable,
      boolean thorough) {
    boolean pass =
        thorough || !listed.isEmpty() || !unreadable.isEmpty() || plan.has(Kind.CATEGORY);
    Census census = pass ? count(engine, reader, plan, listed) : new Census(plan, listed);
    if (!census.misfits.isEmpty()) {
      BitSet more = (BitSet) listed.clone();
      more.or(census.misfits);
      census = count(engine, reader, plan, more);
    }
    Questions.ask(plan, census, decimals, unreadable);
    TablePlan settled = settle(plan, census).numbered(census);
    if (plan.options().missing() == Missing.MEAN) {
      settled = Means.fill(engine, reader, settled);
    }
    return new Survey(settled, census, pass);
  }

  private static Census count(Engine engine, TableReader reader, TablePlan plan, BitSet listed) {
    Census all = new Census(plan, listed);
    int wave = 2 * engine.cores();
    for (int done = 0;
        done < reader.splits();
        wave = Math.min(2 * wave, LONGEST_WAVE * engine.cores())) {
      int first = done;
      int count = Math.min(wave, reader.splits() - first);
      BitSet full = new BitSet();
      all.tallies.forEach((column, tally) -> full.set(column, tally.tooMany));
      Engine.Task<Census> task =
          k -> {
            Census census = new Census(plan, listed);
            full.stream().forEach(column -> census.tally(column).forget());
            reader.read(first + k, plan, block -> {}, census);
            return census;
          };
      engine.map("survey columns", count, task).forEach(all::add);
      RowLimit.require(engine, plan.file(), all.rows);
      done += count;
    }
    return all;
  }

  /** Gives the columns their kinds, levels and units, and says what was decided. */
  private static TablePlan settle(TablePlan plan, Census census) {
    List<Column> columns = new ArrayList<>(plan.columns());
    List<Remark> remarks = new ArrayList<>();
    StringJoiner categories = new StringJoiner(", ");
    Map<String, List<String>> byUnit = new TreeMap<>();
    for (int k = 0; k < columns.size(); k++) {
      Column column = columns.get(k);
      Reading reading = column.reading();
      Tally tally = census.tallies.get(k);
      if (tally != null && (column.kind() == Kind.CATEGORY || tally.isWords())) {
        List<List<String>> spellings = tally.levels(reading);
        List<String> levels = spellings.stream().map(level -> level.get(0)).toList();
        columns.set(k, new Column(column.name(), Kind.CATEGORY, 0, levels, reading.withUnit("")));
        categories.add(Words.printable(plan.word(k)) + " (" + levels.size() + ")");
        List<List<String>> merged = spellings.stream().filter(level -> level.size() > 1).toList();
        if (!merged.isEmpty()) {
          remarks.add(Levels.merged("in " + plan.describe(k), merged));
        }
      } else if (column.kind() == Kind.NUMBER) {
        columns.set(
            k,
            column.with(
                reading.withExact(false).withUnit(tally == null ? reading.unit() : tally.unit())));
      }
      String unit = columns.get(k).reading().unit();
      if (!unit.isEmpty()) {
        byUnit.computeIfAbsent(unit, first -> new ArrayList<>()).add(plan.word(k));
      }
    }
    if (categories.length() > 0) {
      remarks.add(0, Remark.note("categories, with their numbers of levels: " + categories));
    }
    byUnit.forEach((unit, names) -> remarks.add(unitNote(unit, names)));
    return plan.with(columns::get).remarking(remarks);
  }

  private static Remark unitNote(String unit, List<String> names) {
    return Remark.note(
        switch (unit) {
              case Reading.TRUTH -> "True and False are 1 and 0 in ";
              case Reading.SECONDS -> "durations are in seconds in ";
              default -> "the sign " + unit + " is dropped in ";
            }
            + Words.quote(names));
  }
}
