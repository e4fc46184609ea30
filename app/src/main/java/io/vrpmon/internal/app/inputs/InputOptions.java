package io.vrpmon.internal.app.inputs;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.market.sequencing.Sequencer;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.replay.inputs.DeclaredUnits;
import io.vrpmon.internal.replay.inputs.FileColumn;
import io.vrpmon.internal.replay.inputs.InputSeries;
import io.vrpmon.internal.replay.inputs.InputSettings;
import io.vrpmon.internal.replay.inputs.InputSettings.BarTime;
import io.vrpmon.internal.replay.inputs.MarketInputs;
import io.vrpmon.internal.replay.inputs.Quantity;
import io.vrpmon.internal.replay.table.Cursor;
import io.vrpmon.internal.replay.table.ReadingRules;
import io.vrpmon.internal.replay.table.ReadingRules.DateOrder;
import io.vrpmon.internal.replay.table.ReadingRules.DecimalMark;
import io.vrpmon.internal.replay.table.Timestamp;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that name a command's market data. Files are read when first asked for. */
public final class InputOptions {
  private static final int MAX_NOTES = 20;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--daily",
      paramLabel = "FILE",
      description =
          "A date column and any of close, return, rv, bv, iv_<tenor>, vs_<tenor>, skew, rate. Any FILE may be gzipped; FILE#COLUMN picks a column.")
  private @Nullable String daily;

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
      description = "The daily riskless rate, in per cent.")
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
      names = "--as-of",
      paramLabel = "INSTANT",
      description = "When the chain was quoted, as 2024-01-31T16:15 (default: what the file says).")
  private @Nullable String asOf;

  @Option(names = "--symbol", paramLabel = "NAME", description = "The underlying (default: SPX).")
  private String symbol = "SPX";

  @Option(
      names = "--market",
      paramLabel = "MARKET",
      description = "XNYS (default), XEUR, or a zone and hours, as Asia/Tokyo,09:00-15:30.")
  private String market = "XNYS";

  @Option(
      names = "--closed",
      split = ",",
      paramLabel = "DATE",
      description = "A further closure, or with a time an early close, as 2024-07-03T13:00.")
  private List<String> closed = new ArrayList<>();

  @Option(names = "--from", paramLabel = "DATE", description = "The first session.")
  private @Nullable String from;

  @Option(names = "--to", paramLabel = "DATE", description = "The last session.")
  private @Nullable String to;

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "The zone of times that carry none (default: the market's).")
  private @Nullable String zone;

  @Option(
      names = "--unit",
      paramLabel = "SERIES=UNIT",
      description =
          "The unit of a series, as rv=annual-variance or return=simple-percent. Repeatable.")
  private Map<String, String> units = new LinkedHashMap<>();

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description = "day-first or month-first, where a file's dates do not show it.")
  private @Nullable String dateOrder;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "point or comma, where a file's numbers do not show it.")
  private @Nullable String decimal;

  @Option(
      names = "--bar-time",
      paramLabel = "EDGE",
      description = "start or end: what a bar's time marks, where the file does not show it.")
  private @Nullable String barTime;

  private @Nullable MarketInputs inputs;

  private @Nullable MarketCalendar configured;

  /** Whether any file was named. */
  public boolean hasFiles() {
    return hasSeries() || hasTicks() || hasChains() || rates != null;
  }

  /** Whether any series was named besides ticks, chains and rates. */
  public boolean hasSeries() {
    return Stream.of(daily, prices, realized, bipower, skew).anyMatch(Objects::nonNull)
        || !implied.isEmpty()
        || !impliedTicks.isEmpty();
  }

  public boolean hasTicks() {
    return !ticks.isEmpty();
  }

  public boolean hasChains() {
    return !chains.isEmpty();
  }

  public String symbol() {
    try {
      return SymbolSettings.requireSymbol(symbol);
    } catch (InvalidInputException e) {
      throw e.at("--symbol");
    }
  }

  /** The market as named, without the closures that {@link #calendar} adds. */
  public String market() {
    return market;
  }

  /** Makes the files follow the market of a configuration. Call it before they are read. */
  public void useConfiguredMarket(MarketCalendar calendar) {
    boolean named = command.commandLine().getParseResult().hasMatchedOption("--market");
    if ((named && !calendar().zone().equals(calendar.zone())) || !closed.isEmpty()) {
      throw new InvalidInputException(
          "--config sets the market of " + symbol() + "; leave out --market and --closed");
    }
    configured = calendar;
  }

  public MarketCalendar calendar() {
    if (configured != null) {
      return configured;
    }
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
    return ExchangeCalendar.named(market).withClosures(closures).withEarlyCloses(earlyCloses);
  }

  public Optional<LocalDate> from() {
    return Optional.ofNullable(from).map(text -> Timestamp.ofOption(text, "--from").date());
  }

  public Optional<LocalDate> to() {
    return Optional.ofNullable(to).map(text -> Timestamp.ofOption(text, "--to").date());
  }

  /** The kinds of evidence that the files hold. */
  public Set<Channel> channels() {
    return inputs().channels();
  }

  /** A pass over the events from {@code --from} to {@code --to}, in time order. */
  public Cursor<MarketEvent> events() {
    return inputs().events(from().orElse(null), to().orElse(null));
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
    Stream<FileColumn> plain =
        Stream.of(
                Stream.of(daily, prices, realized, bipower, skew, rates).filter(Objects::nonNull),
                ticks.stream(),
                chains.stream())
            .flatMap(names -> names.map(FileColumn::parse));
    Stream<FileColumn> byTenor =
        Stream.concat(implied.stream(), impliedTicks.stream()).map(InputOptions::fileAfterTenor);
    if (out != null && Stream.concat(plain, byTenor).anyMatch(file -> file.is(out))) {
      throw new InvalidInputException("--out " + out + " is also an input; name another file");
    }
  }

  /** A pass that also has the events before {@code --from}, to warm up on. */
  public Cursor<MarketEvent> history() {
    return inputs().events(null, to().orElse(null));
  }

  /** The final observation of each session from {@code --from} to {@code --to}. */
  public List<Observation> sessions() {
    List<Observation> sessions = new ArrayList<>();
    LocalDate first = from().orElse(LocalDate.MIN);
    journal(
        SequencerSettings.of(calendar()).withInterval(Duration.ZERO),
        List.of(),
        entry -> {
          if (entry instanceof Observation session && !session.date().isBefore(first)) {
            sessions.add(session);
          }
        });
    return sessions;
  }

  /** Turns the {@link #history} into a journal, and notes what the sequencer rejected. */
  public void journal(
      SequencerSettings settings, List<ParameterSet> sets, Consumer<JournalEntry> entries) {
    journal(settings, sets, new RejectionTally(entries));
  }

  void journal(SequencerSettings settings, List<ParameterSet> sets, RejectionTally listener) {
    try (Cursor<MarketEvent> events = history()) {
      Sequencer.run(settings, events.iterator(), sets, listener);
    }
    listener.summary().forEach(this::note);
  }

  /** Makes the next use read the files again. */
  public void reread() {
    inputs = null;
  }

  /** Tells the user, on standard error, of something skipped or assumed. */
  public void note(String text) {
    command.commandLine().getErr().println("note: " + text);
  }

  private MarketInputs inputs() {
    if (inputs == null) {
      if (!hasFiles()) {
        throw new InvalidInputException(
            "name some input, such as --daily FILE, --ticks FILE or --chain FILE");
      }
      if (from().isPresent() && to().isPresent() && from().get().isAfter(to().get())) {
        throw new InvalidInputException("--from " + from + " is after --to " + to);
      }
      // Notes wait until every file is found good, so that an error stands alone.
      List<String> notes = new ArrayList<>();
      MarketInputs read = read(settings(notes::add));
      if (from().filter(read.lastDate()::isBefore).isPresent()
          || to().filter(read.firstDate()::isAfter).isPresent()) {
        throw new InvalidInputException(
            "--from and --to leave nothing: the inputs run from "
                + read.firstDate()
                + " to "
                + read.lastDate());
      }
      notes.stream().limit(MAX_NOTES).forEach(this::note);
      if (notes.size() > MAX_NOTES) {
        note("and " + (notes.size() - MAX_NOTES) + " more notes");
      }
      inputs = read;
    }
    return inputs;
  }

  private MarketInputs read(InputSettings settings) {
    MarketInputs.Builder builder = MarketInputs.builder(settings);
    if (daily != null) {
      builder.daily(FileColumn.parse(daily));
    }
    addSeries(builder, Quantity.CLOSE, prices);
    addSeries(builder, Quantity.REALIZED, realized);
    addSeries(builder, Quantity.BIPOWER, bipower);
    addSeries(builder, Quantity.SKEW, skew);
    addSeries(builder, Quantity.RATE, rates);
    implied.forEach(text -> builder.series(tenor(text, "--implied"), fileAfterTenor(text)));
    ticks.forEach(file -> builder.intraday(InputSeries.of(Quantity.CLOSE), FileColumn.parse(file)));
    impliedTicks.forEach(
        text -> builder.intraday(tenor(text, "--implied-ticks"), fileAfterTenor(text)));
    chains.forEach(file -> builder.chains(FileColumn.parse(file)));
    return builder.build();
  }

  private InputSettings settings(Consumer<String> notes) {
    if (asOf != null && chains.isEmpty()) {
      throw new InvalidInputException(
          "--as-of dates a --chain, and none is given; --to ends other inputs");
    }
    MarketCalendar calendar = calendar();
    return new InputSettings(
        symbol(),
        calendar,
        zone == null ? calendar.zone() : zoneNamed(zone),
        new ReadingRules(
            choice(DateOrder.values(), dateOrder, "--date-order"),
            choice(DecimalMark.values(), decimal, "--decimal"),
            notes),
        new DeclaredUnits(units),
        choice(BarTime.values(), barTime, "--bar-time"),
        asOf == null ? null : Timestamp.ofOption(asOf, "--as-of"));
  }

  private static void addSeries(
      MarketInputs.Builder builder, Quantity quantity, @Nullable String file) {
    if (file != null) {
      builder.series(InputSeries.of(quantity), FileColumn.parse(file));
    }
  }

  private static InputSeries tenor(String text, String option) {
    return InputSeries.withTenor(text.substring(0, Math.max(text.indexOf('='), 0)))
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "%s takes a tenor from 1d to 10y and a file, as 30d=FILE, not '%s'"
                        .formatted(option, text)));
  }

  private static FileColumn fileAfterTenor(String text) {
    return FileColumn.parse(text.substring(text.indexOf('=') + 1));
  }

  private static ZoneId zoneNamed(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      throw new InvalidInputException(
          "--zone: '" + name + "' is not a zone like America/New_York or UTC", e);
    }
  }

  /** The constant that an option's value names, written in lower case with hyphens. */
  static <E extends Enum<E>> @Nullable E choice(
      E[] constants, @Nullable String text, String option) {
    List<String> labels =
        Stream.of(constants)
            .map(one -> one.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toList();
    if (text != null && !labels.contains(text.toLowerCase(Locale.ROOT))) {
      throw new InvalidInputException(
          "%s is %s, not '%s'".formatted(option, String.join(" or ", labels), text));
    }
    return text == null ? null : constants[labels.indexOf(text.toLowerCase(Locale.ROOT))];
  }
}
