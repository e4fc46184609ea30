package io.vrpmon.internal.replay.table;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The user's answers to what a file may leave open. What a file shows of its dates and numbers
 * always wins.
 *
 * @param notes told of everything that is skipped or assumed
 * @param findings told of each thing that a reader settles about a file
 */
public record ReadingRules(
    @Nullable DateOrder dateOrder,
    @Nullable DecimalMark decimalMark,
    Consumer<String> notes,
    ColumnNames columns,
    Consumer<Finding> findings) {

  /** How to read 01/02/2024. */
  public enum DateOrder {
    DAY_FIRST,
    MONTH_FIRST
  }

  /** How to read 1,234 and 1.234. */
  public enum DecimalMark {
    POINT,
    COMMA
  }

  /**
   * One thing that a reader settled.
   *
   * @param option the arguments that say the same; none if nothing needs saying
   */
  public record Finding(String subject, String reading, List<String> option) {}

  /** Rules that name no column. */
  public ReadingRules(
      @Nullable DateOrder dateOrder, @Nullable DecimalMark decimalMark, Consumer<String> notes) {
    this(dateOrder, decimalMark, notes, new ColumnNames(List.of()), finding -> {});
  }

  /** Rules that settle nothing, so that any doubt is an error. */
  public static ReadingRules strict(Consumer<String> notes) {
    return new ReadingRules(null, null, notes);
  }

  public ReadingRules withNotes(Consumer<String> other) {
    return new ReadingRules(dateOrder, decimalMark, other, columns, findings);
  }

  /** Takes the values of {@code --column}. */
  public ReadingRules withColumns(List<String> roles) {
    return new ReadingRules(dateOrder, decimalMark, notes, new ColumnNames(roles), findings);
  }

  public ReadingRules withFindings(Consumer<Finding> other) {
    return new ReadingRules(dateOrder, decimalMark, notes, columns, other);
  }
}
