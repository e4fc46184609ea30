package io.vrpmon.internal.replay.inputs.series;

import io.vrpmon.internal.replay.table.RowClock;
import io.vrpmon.internal.replay.table.Table;
import io.vrpmon.internal.replay.table.TimeColumn;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * Finds a column, of whatever name, that tells instruments apart. A column of venues or conditions
 * also splits the rows into groups, but those groups trade at one price.
 */
final class InstrumentSearch {
  private static final int MAX_COLUMNS = 16;
  private static final int MAX_GROUPS = 16;
  private static final int MAX_INTERVALS = 500;
  private static final int MIN_SHARED_INTERVALS = 5;
  private static final long INTERVAL_SECONDS = 300;

  /** Two groups are at different prices if they stay this many of an interval's moves apart. */
  private static final double MIN_GAP_IN_MOVES = 2;

  private static final double MIN_GAP = 2e-4;
  private static final double MIN_AGREEMENT = 0.9;

  /** The two sides of one market also stay apart. */
  private static final Pattern SIDE = Pattern.compile("(?i)true|false|b|s|a|buy|sell|bid|ask|-?1");

  private static final Pattern AMOUNT =
      Pattern.compile(".*(size|vol|qty|quantity|count|shares|amount|open|high|low|corr).*");

  private static final class Reading {
    long second;
    double value;
  }

  /**
   * The rows that share one value of a column: the last reading of each of their first intervals.
   */
  private static final class Group {
    final NavigableMap<Long, Reading> lastByInterval = new TreeMap<>();
    long rows;
    long previous = Long.MIN_VALUE;
    Reading latest = new Reading();

    /** Whether each row has a whole minute to itself, as bars and daily rows have. */
    boolean gridded = true;

    void add(long second, double value) {
      rows++;
      gridded &= second != previous && second % 60 == 0;
      long interval = Math.floorDiv(second, INTERVAL_SECONDS);
      if (interval != Math.floorDiv(previous, INTERVAL_SECONDS)) {
        latest = new Reading();
        lastByInterval.put(interval, latest);
        if (lastByInterval.size() > MAX_INTERVALS) {
          lastByInterval.pollLastEntry();
        }
      }
      previous = second;
      latest.second = second;
      latest.value = value;
    }
  }

  private InstrumentSearch() {}

  /** The column that splits these values into several instruments, or {@link Table#ABSENT}. */
  static int in(SymbolRows rows, TimeColumn time, int values, String symbol) {
    Table table = rows.table();
    Map<Integer, Map<String, Group>> columns = new LinkedHashMap<>();
    List<Integer> times = TimeColumn.all(table);
    table.columns().stream()
        .filter(column -> column != values && column != rows.column() && !time.uses(column))
        .filter(column -> mayName(table, column, times.contains(column)))
        .limit(MAX_COLUMNS)
        .forEach(column -> columns.put(column, new LinkedHashMap<>()));
    if (columns.isEmpty()) {
      return Table.ABSENT;
    }
    var clock = new RowClock(time, ZoneOffset.UTC);
    rows.open()
        .drain(
            row -> {
              double value = table.number(row, values);
              if (!Double.isNaN(value)) {
                long second = clock.read(row).getEpochSecond();
                columns.forEach((column, groups) -> add(groups, row.cell(column), second, value));
              }
            });
    // Where a code and a name both tell them apart, the user has given one of the two.
    return columns.keySet().stream()
        .filter(column -> splits(columns.getOrDefault(column, Map.of()), symbol))
        .min(Comparator.comparing(column -> !has(columns.getOrDefault(column, Map.of()), symbol)))
        .orElse(Table.ABSENT);
  }

  private static void add(Map<String, Group> groups, String name, long second, double value) {
    Group group =
        groups.size() < MAX_GROUPS
            ? groups.computeIfAbsent(name, fresh -> new Group())
            : groups.get(name);
    if (group != null) {
      group.add(second, value);
    }
  }

  /** Words, or whole numbers or dates that repeat, as codes and expiries do. */
  private static boolean mayName(Table table, int column, boolean dates) {
    List<String> cells = table.sample().stream().map(row -> row.cell(column)).toList();
    boolean repeat = cells.stream().distinct().count() <= Math.min(MAX_GROUPS, cells.size() / 2);
    if (dates) {
      return repeat;
    }
    if (cells.stream().anyMatch(String::isEmpty) && table.isNumeric(column)) {
      return false;
    }
    return !table.isNumeric(column)
        || (cells.stream().allMatch(cell -> cell.matches("\\d+"))
            && repeat
            && !AMOUNT.matcher(table.keys().get(column)).matches());
  }

  private static boolean has(Map<String, Group> groups, String symbol) {
    return groups.keySet().stream().anyMatch(name -> Table.key(name).equals(Table.key(symbol)));
  }

  private static boolean splits(Map<String, Group> groups, String symbol) {
    if (groups.keySet().stream().allMatch(SIDE.asMatchPredicate())) {
      return false;
    }
    List<Group> all =
        groups.entrySet().stream()
            .filter(entry -> !entry.getKey().isEmpty())
            .map(Map.Entry::getValue)
            .toList();
    long rows = all.stream().mapToLong(group -> group.rows).max().orElse(0);
    // A few odd trades under a condition of their own are stray prints, which are dealt with later.
    List<Group> large = all.stream().filter(group -> group.rows > rows / 50).toList();
    boolean named = has(groups, symbol);
    return large.stream()
        .anyMatch(
            one ->
                large.stream().anyMatch(other -> !one.equals(other) && differ(one, other, named)));
  }

  private static boolean differ(Group one, Group other, boolean named) {
    int shared = 0;
    int clashes = 0;
    int above = 0;
    double gaps = 0;
    double moves = 0;
    double last = Double.NaN;
    for (Map.Entry<Long, Reading> entry : one.lastByInterval.entrySet()) {
      Reading own = entry.getValue();
      Reading theirs = other.lastByInterval.get(entry.getKey());
      moves += Double.isNaN(last) ? 0 : Math.abs(own.value / last - 1);
      last = own.value;
      if (theirs != null) {
        shared++;
        clashes += own.second == theirs.second && own.value != theirs.value ? 1 : 0;
        above += own.value > theirs.value ? 1 : 0;
        gaps += Math.abs(own.value / theirs.value - 1);
      }
    }
    if (shared < Math.max(2, Math.min(MIN_SHARED_INTERVALS, Math.min(one.rows, other.rows)))) {
      return false;
    }
    double move = moves / (one.lastByInterval.size() - 1);
    return named
        || (one.gridded && other.gridded && 2 * clashes > shared)
        || (shared >= MIN_SHARED_INTERVALS
            && above >= MIN_AGREEMENT * shared
            && gaps / shared > Math.max(MIN_GAP, MIN_GAP_IN_MOVES * move));
  }
}
