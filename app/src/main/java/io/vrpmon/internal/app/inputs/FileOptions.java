package io.vrpmon.internal.app.inputs;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.inputs.InputFile;
import io.vrpmon.internal.replay.inputs.series.FileColumn;
import io.vrpmon.internal.replay.inputs.series.InputSeries;
import io.vrpmon.internal.replay.inputs.series.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name input files. */
final class FileOptions {
  /** Stands for each market's symbol in a file's name. */
  static final String SYMBOL = "{symbol}";

  @Option(
      names = "--daily",
      arity = "1..*",
      paramLabel = "FILE",
      description =
          "A date column and any of close, return, rv, bv, iv_<tenor>, vs_<tenor>, skew, rate. Any FILE may be text, xlsx or Parquet, also in gzip or zip; FILE#COLUMN picks a column. For today, backtest and calibrate, several files are several markets.")
  private List<String> daily = new ArrayList<>();

  @Option(names = "--prices", paramLabel = "FILE", description = "Daily closes or returns.")
  private @Nullable String prices;

  @Option(names = "--realized", paramLabel = "FILE", description = "Daily realized variance.")
  private @Nullable String realized;

  @Option(names = "--bipower", paramLabel = "FILE", description = "Daily bipower variation.")
  private @Nullable String bipower;

  @Option(
      names = "--implied",
      paramLabel = "TENOR=FILE",
      description =
          "A daily volatility index, as 30d=VIX.csv, or swap rate, as vs_6m=FILE. Repeatable.")
  private List<String> implied = new ArrayList<>();

  @Option(names = "--skew", paramLabel = "FILE", description = "Cboe's daily SKEW index.")
  private @Nullable String skew;

  @Option(
      names = "--rates",
      paramLabel = "FILE",
      description = "The daily riskless rate in per cent, or a curve with a column for each tenor.")
  private @Nullable String rates;

  @Option(
      names = "--ticks",
      arity = "1..*",
      paramLabel = "FILE|DIR",
      description = "Trades or bars.")
  private List<String> ticks = new ArrayList<>();

  @Option(
      names = "--implied-ticks",
      paramLabel = "TENOR=FILE",
      description = "Intraday readings of a volatility index. Repeatable.")
  private List<String> impliedTicks = new ArrayList<>();

  @Option(
      names = "--chain",
      arity = "1..*",
      paramLabel = "FILE|DIR",
      description = "Option quotes.")
  private List<String> chains = new ArrayList<>();

  @Option(
      names = "--adjustments",
      paramLabel = "FILE",
      description =
          "A date column and any of split, dividend and roll, which then leave no return.")
  private @Nullable String adjustments;

  @Option(
      names = "--events",
      paramLabel = "FILE",
      description =
          "Scheduled events, as date,kind[,time][,symbol]. Each kind's variance is learned from the past. Repeatable.")
  private List<String> events = new ArrayList<>();

  boolean isEmpty() {
    return !hasMarketData() && adjustments == null && events.isEmpty();
  }

  /** Whether any file was named besides scheduled events and adjustments. */
  boolean hasMarketData() {
    return hasSeries() || hasTicks() || hasChains() || rates != null;
  }

  /** Whether any series was named besides ticks, chains and rates. */
  boolean hasSeries() {
    return Stream.of(prices, realized, bipower, skew).anyMatch(Objects::nonNull)
        || !Stream.of(daily, implied, impliedTicks).allMatch(List::isEmpty);
  }

  boolean hasTicks() {
    return !ticks.isEmpty();
  }

  boolean hasChains() {
    return !chains.isEmpty();
  }

  /** The daily files' names without their endings. */
  List<String> dailyNames() {
    return daily.stream()
        .map(file -> String.valueOf(FileColumn.parse(file).path().getFileName()))
        .map(
            name ->
                name.replaceFirst(
                    "(?i)(?<=.)(\\.(csv|tsv|txt|dat|xlsx|parquet))?(\\.(gz|zip))?$", ""))
        .toList();
  }

  /** The files of one market, which is at this position among the markets. */
  List<InputFile> of(String symbol, int position) {
    Function<String, FileColumn> file = text -> FileColumn.parse(text.replace(SYMBOL, symbol));
    Function<String, FileColumn> afterTenor =
        text -> file.apply(text.substring(text.indexOf('=') + 1));
    List<InputFile> files = new ArrayList<>();
    if (!daily.isEmpty()) {
      files.add(InputFile.daily(file.apply(daily.get(daily.size() > 1 ? position : 0))));
    }
    BiConsumer<Quantity, @Nullable String> series =
        (quantity, text) -> {
          if (text != null) {
            files.add(InputFile.series(InputSeries.of(quantity), file.apply(text)));
          }
        };
    series.accept(Quantity.CLOSE, prices);
    series.accept(Quantity.REALIZED, realized);
    series.accept(Quantity.BIPOWER, bipower);
    series.accept(Quantity.SKEW, skew);
    series.accept(Quantity.RATE, rates);
    for (String text : implied) {
      files.add(InputFile.series(tenor(text, "--implied"), afterTenor.apply(text)));
    }
    ticks.forEach(text -> files.add(InputFile.ticks(file.apply(text))));
    for (String text : impliedTicks) {
      files.add(InputFile.intraday(tenor(text, "--implied-ticks"), afterTenor.apply(text)));
    }
    chains.forEach(text -> files.add(InputFile.chains(file.apply(text))));
    if (adjustments != null) {
      files.add(InputFile.adjustments(file.apply(adjustments)));
    }
    events.forEach(text -> files.add(InputFile.events(file.apply(text))));
    return files;
  }

  private static InputSeries tenor(String text, String option) {
    return InputSeries.withTenor(text.substring(0, Math.max(text.indexOf('='), 0)))
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "%s takes a tenor from 1d to 10y and a file, as 30d=FILE, not '%s'"
                        .formatted(option, text)));
  }
}
