package io.vrpmon.internal.app.inputs;

import io.vrpmon.History;
import io.vrpmon.internal.api.LibraryAccess;
import io.vrpmon.internal.app.terminal.ProgressBars;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.agenda.AdvanceNotice;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.replay.history.MarketHistory;
import io.vrpmon.internal.replay.inputs.InputFile;
import io.vrpmon.internal.replay.inputs.MarketData;
import io.vrpmon.internal.replay.inputs.RejectionTally;
import io.vrpmon.internal.replay.inputs.series.Holidays;
import io.vrpmon.internal.replay.inputs.series.InputSettings;
import io.vrpmon.internal.replay.table.Cursor;
import io.vrpmon.internal.replay.table.ReadingRules;
import io.vrpmon.internal.replay.table.Timestamp;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** INPUTS on the command line. Files are read when first asked for. */
public final class InputOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Mixin private FileOptions files;
  @Mixin private MarketOptions market;

  @Option(names = "--from", paramLabel = "DATE", description = "The first session.")
  private @Nullable String from;

  @Option(names = "--to", paramLabel = "DATE", description = "The last session.")
  private @Nullable String to;

  @Mixin private ReadingOptions reading;

  private @Nullable MarketData data;
  private LocalDate end = LocalDate.MAX;
  private @Nullable MarketCalendar configured;

  /** Whether any file was named. */
  public boolean hasFiles() {
    return !files.isEmpty();
  }

  /** Whether any file was named besides scheduled events and adjustments. */
  public boolean hasMarketData() {
    return files.hasMarketData();
  }

  /** The scheduled events and adjustments, with or without market data. */
  public List<AdvanceNotice> notices() {
    return hasMarketData()
        ? data().notices()
        : MarketData.noticesIn(files.of(symbol(), 0), settings(symbol(), configured));
  }

  FileOptions files() {
    return files;
  }

  public String symbol() {
    return market.symbol();
  }

  /** The market as named, without the closures that {@link #calendar} adds. */
  public String market() {
    return market.market(symbol());
  }

  /** Makes the files follow the market of a configuration. Call it before they are read. */
  public void useConfiguredMarket(MarketCalendar calendar) {
    requireNoOtherMarket(symbol(), calendar);
    configured = calendar;
  }

  private void requireNoOtherMarket(String symbol, MarketCalendar calendar) {
    boolean differs =
        market.named(symbol).isPresent() && !market.calendar(symbol).zone().equals(calendar.zone());
    if (differs || market.hasClosures()) {
      throw new InvalidInputException(
          "--config sets the market of " + symbol + "; leave out --market and --closed");
    }
  }

  /** Takes no holidays from the files, as a service would not know them. */
  public void keepNamedMarket() {
    configured = Objects.requireNonNullElseGet(configured, () -> market.calendar(symbol()));
  }

  /** The calendar that the events follow. */
  public MarketCalendar calendar() {
    if (configured != null) {
      return configured;
    }
    return hasFiles() ? data().calendar() : market.calendar(symbol());
  }

  public Optional<LocalDate> from() {
    return Optional.ofNullable(from).map(text -> Timestamp.ofOption(text, "--from").date());
  }

  public Optional<LocalDate> to() {
    return Optional.ofNullable(to).map(text -> Timestamp.ofOption(text, "--to").date());
  }

  /** Spares the reading of events after a date. Call it before the files are read. */
  public void endAt(LocalDate last) {
    end = last;
  }

  /** The files of a command that takes one market. */
  public MarketData data() {
    if (data == null) {
      if (files.dailyNames().size() > 1) {
        throw new InvalidInputException(
            "this command takes one --daily file; today, backtest and calibrate take several");
      }
      market.requireMarketsOf(List.of(symbol()));
      data = read(symbol(), 0, configured);
    }
    return data;
  }

  /** The symbols of a command that takes several markets. */
  public List<String> symbols() {
    return market.symbols(files.dailyNames());
  }

  /** Reads the files of each of the {@link #symbols} anew. */
  public List<History> markets() {
    List<String> symbols = symbols();
    market.requireMarketsOf(symbols);
    return IntStream.range(0, symbols.size())
        .mapToObj(i -> history(read(symbols.get(i), i, configured)))
        .toList();
  }

  /**
   * Reads the files of one of the {@link #symbols}.
   *
   * @param configuredMarket the symbol's calendar in the service's configuration, if it has one
   */
  public MarketData dataOf(String symbol, @Nullable MarketCalendar configuredMarket) {
    market.requireMarketsOf(symbols());
    if (configuredMarket != null) {
      requireNoOtherMarket(symbol, configuredMarket);
    }
    return read(symbol, symbols().indexOf(symbol), configuredMarket);
  }

  /** The market that the options give a symbol, whatever its files show. */
  public MarketCalendar namedCalendar(String symbol) {
    return market.calendar(symbol);
  }

  /** How to read dates and numbers in any other file of the user's. */
  public ReadingRules readingRules() {
    return reading.rules(this::note);
  }

  /** The kinds of evidence that the files hold. */
  public Set<Channel> channels() {
    return data().channels();
  }

  /** A pass over the events from {@code --from} to {@code --to}, in time order. */
  public Cursor<MarketEvent> events() {
    return data().events();
  }

  /** Refuses a {@code --from} and {@code --to} between which the files hold nothing. */
  public void requireEvents() {
    try (Cursor<MarketEvent> events = events()) {
      if (events.next() == null) {
        throw new InvalidInputException("the inputs hold nothing from --from to --to");
      }
    }
  }

  /** Refuses an output file that would replace one of the inputs. */
  public void requireNoInput(@Nullable Path out) {
    List<String> symbols = symbols();
    for (int i = 0; out != null && i < symbols.size(); i++) {
      for (InputFile input : files.of(symbols.get(i), i)) {
        if (input.file().is(out)) {
          throw new InvalidInputException("--out " + out + " is also an input; name another file");
        }
      }
    }
  }

  /** A pass that also has the events before {@code --from}, to warm up on. */
  public Cursor<MarketEvent> history() {
    return data().history();
  }

  /** The closed sessions from {@code --from} to {@code --to}. */
  public History sessions() {
    return history(data());
  }

  /** The same from the service's journal of a symbol. */
  public History sessions(String symbol, List<JournalEntry> journal) {
    MarketHistory all = MarketHistory.of(symbol, market.calendar(symbol), journal);
    return LibraryAccess.wrap(
        all.between(from().orElse(LocalDate.MIN), to().orElse(LocalDate.MAX)), History.class);
  }

  /** Turns the {@link #history} into a journal, and notes what the sequencer rejected. */
  public void journal(
      SequencerSettings settings, List<ParameterSet> sets, Consumer<JournalEntry> entries) {
    data().journal(settings, sets, new RejectionTally(entries));
  }

  /** Shows a bar on standard error if the pass over a symbol's history is slow. It ends at 1. */
  public DoubleConsumer progressOf(String symbol) {
    ObjDoubleConsumer<String> bars = new ProgressBars(command.commandLine().getErr()).onceSlow();
    return share -> bars.accept(symbol, share);
  }

  /** Tells the user, on standard error, of something skipped or assumed. */
  public void note(String text) {
    command.commandLine().getErr().println("note: " + text);
  }

  private static History history(MarketData files) {
    return LibraryAccess.wrap(MarketHistory.of(files), History.class);
  }

  private MarketData read(String symbol, int position, @Nullable MarketCalendar configured) {
    if (reading.datesAChain() && !files.hasChains()) {
      throw new InvalidInputException(
          "--as-of dates a --chain, and none is given; --to ends other inputs");
    }
    return new MarketData(
            files.of(symbol, position),
            settings(symbol, configured),
            from().orElse(null),
            to().orElse(null))
        .until(end)
        .onProgress(progressOf(symbol));
  }

  private InputSettings settings(String symbol, @Nullable MarketCalendar configured) {
    return configured == null
        ? reading.settings(
            symbol,
            market.calendar(symbol),
            Holidays.of(market.named(symbol).orElse(null)),
            this::note)
        : reading.settings(symbol, configured, Holidays.KNOWN, this::note);
  }
}
