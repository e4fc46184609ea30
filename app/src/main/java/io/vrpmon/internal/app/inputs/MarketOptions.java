package io.vrpmon.internal.app.inputs;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.replay.inputs.CalendarFile;
import io.vrpmon.internal.replay.table.Timestamp;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which markets the files are of. */
final class MarketOptions {
  private static final String DEFAULT_SYMBOL = "SPX";
  private static final String DEFAULT_MARKET = "XNYS";

  @Option(
      names = "--symbol",
      paramLabel = "NAME",
      description =
          "The underlying (default: SPX). For today, backtest and calibrate, A,B are several markets, and {symbol} in a file's name stands for each.")
  private @Nullable String symbol;

  @Option(
      names = "--market",
      paramLabel = "MARKET",
      description =
          "XNYS (default), XEUR, XLON, XETR, XSWX, XPAR, XTKS, XHKG, XASX, XTSE, CMES, FX, 24X7, a .calendar file, or a zone and hours, as Asia/Seoul,09:00-15:30. SYMBOL=MARKET is for one of several markets.")
  private List<String> markets = new ArrayList<>();

  @Option(
      names = "--closed",
      split = ",",
      paramLabel = "DATE",
      description = "A further closure, or with a time an early close, as 2024-07-03T13:00.")
  private List<String> closed = new ArrayList<>();

  String symbol() {
    return checked(Objects.requireNonNullElse(symbol, DEFAULT_SYMBOL));
  }

  /** Each market's symbol. Several daily files give their own names, unless the user does. */
  List<String> symbols(List<String> dailyNames) {
    List<String> symbols =
        symbol == null && dailyNames.size() > 1
            ? dailyNames
            : Stream.of(symbol().split(",", -1)).map(String::strip).toList();
    if (dailyNames.size() > 1 && symbols.size() != dailyNames.size()) {
      throw new InvalidInputException(
          "--symbol must name each of the " + dailyNames.size() + " --daily files, as A,B");
    }
    Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (String one : symbols) {
      if (!seen.add(checked(one))) {
        throw new InvalidInputException(
            "two markets are called " + one + "; give each its own name with --symbol A,B");
      }
    }
    return symbols;
  }

  /** Refuses a {@code --market} that is for none of the symbols, or is given twice. */
  void requireMarketsOf(List<String> symbols) {
    Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (String text : markets) {
      String owner = owner(text);
      if (!owner.isEmpty() && symbols.stream().noneMatch(owner::equalsIgnoreCase)) {
        throw new InvalidInputException(
            "--market %s: the symbols are %s".formatted(text, String.join(", ", symbols)));
      }
      if (!seen.add(owner)) {
        throw new InvalidInputException("--market is given twice; write SYMBOL=MARKET for each");
      }
    }
  }

  /** The market that the user gave for a symbol, or else for all. */
  Optional<String> named(String of) {
    return Stream.of(of, "")
        .flatMap(wanted -> markets.stream().filter(text -> owner(text).equalsIgnoreCase(wanted)))
        .map(text -> text.substring(text.lastIndexOf('=') + 1))
        .findFirst();
  }

  String market(String of) {
    return named(of).orElse(DEFAULT_MARKET);
  }

  boolean hasClosures() {
    return !closed.isEmpty();
  }

  MarketCalendar calendar(String of) {
    List<LocalDate> closures = new ArrayList<>();
    Map<LocalDate, LocalTime> earlyCloses = new TreeMap<>();
    for (String text : closed) {
      Timestamp stamp = Timestamp.ofOption(text, "--closed");
      if (stamp.time() == null) {
        closures.add(stamp.date());
      } else {
        earlyCloses.put(stamp.date(), stamp.time());
      }
    }
    return CalendarFile.orNamed(market(of)).withClosures(closures).withEarlyCloses(earlyCloses);
  }

  private static String owner(String market) {
    return market.substring(0, Math.max(0, market.lastIndexOf('='))).strip();
  }

  private static String checked(String name) {
    try {
      return Checks.symbol(name);
    } catch (InvalidInputException e) {
      throw e.at("--symbol");
    }
  }
}
