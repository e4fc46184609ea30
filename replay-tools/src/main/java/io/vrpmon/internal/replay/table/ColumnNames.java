package io.vrpmon.internal.replay.table;

import io.vrpmon.internal.model.core.InvalidInputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The columns that the user has named, as {@code ROLE=NAME}. A name holds for every file that has
 * such a column, or for one file as {@code ROLE=FILE#NAME}.
 */
public final class ColumnNames {
  /** Stands for no column, where a reader would take one that it should not. */
  private static final String NONE = "none";

  private static final String ROLES =
      "date, time, symbol, close, open, return, rv, bv, iv, vs, skew, rate, condition, correction, split, dividend, roll, kind, expiry, days, strike, type, contract, underlying_price";
  private static final String QUOTE_ROLES = "bid, ask, mid, volume, open_interest";
  private static final Pattern ROLE =
      Pattern.compile(
          "%s|(call_|put_)?(%s)|(iv|vs)_\\d[\\d.]*[dwmy]"
              .formatted(ROLES.replace(", ", "|"), QUOTE_ROLES.replace(", ", "|")));

  /** The names that the manual's own layouts give to the same roles. */
  private static final Map<String, String> SYNONYMS =
      Map.of(
          "price",
          "close",
          "quote_date",
          "date",
          "timestamp",
          "time",
          "root",
          "contract",
          "underlying",
          "symbol",
          "expiration",
          "expiry");

  private record Naming(String role, String name, String given) {}

  private final List<Naming> namings = new ArrayList<>();
  private final Set<Naming> used = new HashSet<>();

  ColumnNames(List<String> given) {
    for (String text : given) {
      int mark = text.indexOf('=');
      String typed =
          text.substring(0, Math.max(mark, 0)).strip().toLowerCase(Locale.ROOT).replace('-', '_');
      String role = SYNONYMS.getOrDefault(typed, typed);
      if (!ROLE.matcher(role).matches() || text.substring(mark + 1).isBlank()) {
        throw new InvalidInputException(
            "--column takes ROLE=NAME, not '%s'; a role is a series like iv_30d, one of %s, or one of %s, which may begin with call_ or put_"
                .formatted(Table.shorten(text), ROLES, QUOTE_ROLES));
      }
      namings.add(new Naming(role, text.substring(mark + 1).strip(), text));
    }
  }

  /** The roles that were named, in order. */
  public List<String> roles() {
    return namings.stream().map(Naming::role).distinct().toList();
  }

  /** Refuses a name that no file had a use for, which is most likely mistyped. */
  public void requireUsed() {
    for (Naming naming : namings) {
      if (!used.contains(naming)) {
        throw new InvalidInputException(
            "--column %s: no input that needs this role has such a column; 'vrpmon inspect FILE' lists a file's columns"
                .formatted(Table.shorten(naming.given())));
      }
    }
  }

  /** The table's column for the role; {@link Table#ABSENT} for "none", and empty if not named. */
  OptionalInt in(Table table, String role) {
    OptionalInt shared = OptionalInt.empty();
    Naming taken = null;
    for (Naming naming : namings) {
      String own = naming.role().equals(role) ? nameFor(table, naming.name()) : null;
      String name = own != null ? own : naming.name();
      int column = naming.role().equals(role) ? table.named(name) : Table.ABSENT;
      boolean fits = column != Table.ABSENT || (naming.role().equals(role) && name.equals(NONE));
      if (fits && (own != null || taken == null)) {
        shared = OptionalInt.of(column);
        taken = naming;
      }
    }
    if (taken != null) {
      used.add(taken);
    }
    return shared;
  }

  /** What follows the mark, if what stands before it is this table's file or a folder above it. */
  private static @Nullable String nameFor(Table table, String text) {
    int mark = text.lastIndexOf('#');
    String file =
        text.substring(0, Math.max(mark, 0)).replaceFirst("^\\./", "").replaceFirst("/$", "");
    return mark > 0 && ("/" + table.name() + "/").contains(("/" + file + "/").replace("//", "/"))
        ? text.substring(mark + 1)
        : null;
  }
}
