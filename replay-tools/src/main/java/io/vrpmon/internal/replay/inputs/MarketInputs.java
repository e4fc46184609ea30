package io.vrpmon.internal.replay.inputs;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.agenda.AdvanceNotice;
import io.vrpmon.internal.model.market.agenda.EventDate;
import io.vrpmon.internal.model.market.agenda.ScheduledEvent;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.replay.containers.StoredFile;
import io.vrpmon.internal.replay.inputs.chains.ChainFile;
import io.vrpmon.internal.replay.inputs.daily.DailySeries;
import io.vrpmon.internal.replay.inputs.daily.Origin;
import io.vrpmon.internal.replay.inputs.series.FileColumn;
import io.vrpmon.internal.replay.inputs.series.InputSeries;
import io.vrpmon.internal.replay.inputs.series.InputSettings;
import io.vrpmon.internal.replay.inputs.series.Merge;
import io.vrpmon.internal.replay.inputs.series.Source;
import io.vrpmon.internal.replay.inputs.ticks.IntradayFile;
import io.vrpmon.internal.replay.table.Cursor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A run's input files, checked, as one stream of events in the order that a sequencer takes. */
public final class MarketInputs {
  private final InputSettings settings;
  private final List<Source> sources;
  private final List<Function<LocalDate, List<Origin>>> origins;
  private final List<AdvanceNotice> notices;

  private MarketInputs(
      InputSettings settings,
      List<Source> sources,
      List<Function<LocalDate, List<Origin>>> origins,
      List<AdvanceNotice> notices) {
    this.notices = List.copyOf(notices);
    this.origins = List.copyOf(origins);
    this.settings = settings;
    this.sources = List.copyOf(sources);
  }

  public static Builder builder(InputSettings settings) {
    return new Builder(settings);
  }

  /** The calendar that the events follow. */
  public MarketCalendar calendar() {
    return settings.calendar();
  }

  /** The scheduled events and adjustments, which go ahead of the events. */
  public List<AdvanceNotice> notices() {
    return notices;
  }

  /** The kinds of evidence that the files hold. */
  public Set<Channel> channels() {
    Set<Channel> channels = EnumSet.noneOf(Channel.class);
    sources.forEach(source -> channels.addAll(source.channels()));
    return channels;
  }

  /** Where the files hold the inputs of a session. */
  public List<Origin> originsOn(LocalDate date) {
    return origins.stream().flatMap(file -> file.apply(date).stream()).toList();
  }

  /** The date of the first event. */
  public LocalDate firstDate() {
    return calendar().dateAt(first(sources));
  }

  /** The date of the last event. */
  public LocalDate lastDate() {
    return calendar().dateAt(last(sources));
  }

  /**
   * Starts a pass over the events of the dates from one to another, both included and both
   * optional.
   */
  public Cursor<MarketEvent> events(@Nullable LocalDate from, @Nullable LocalDate to) {
    Instant start = from == null ? Instant.MIN : calendar().startOf(from);
    Instant end = to == null ? Instant.MAX : calendar().startOf(to.plusDays(1));
    Merge<MarketEvent> merge =
        new Merge<>(SequencerSettings.of(settings.calendar())::orderTime, SequencerSettings::rank);
    for (Source source : sources) {
      if (source.first().isBefore(end) && !source.last().isBefore(start)) {
        merge.add(source.first(), source.events());
      }
    }
    return new Cursor<>() {
      @Override
      public @Nullable MarketEvent next() {
        MarketEvent event = merge.next();
        while (event != null && event.time().isBefore(start)) {
          event = merge.next();
        }
        return event != null && event.time().isBefore(end) ? event : null;
      }

      @Override
      public void close() {
        merge.close();
      }
    };
  }

  private static Instant first(List<Source> sources) {
    return sources.stream().map(Source::first).min(Comparator.naturalOrder()).orElseThrow();
  }

  private static Instant last(List<Source> sources) {
    return sources.stream().map(Source::last).max(Comparator.naturalOrder()).orElseThrow();
  }

  /** Reads and checks each file as it is added. */
  public static final class Builder {
    private final InputSettings settings;
    private final DailySeries daily;
    private final List<Source> sources = new ArrayList<>();
    private final List<Function<LocalDate, List<Origin>>> origins = new ArrayList<>();
    private final Map<String, List<EventDate>> scheduled = new TreeMap<>();
    private @Nullable PriceAdjustments adjustments;

    private Builder(InputSettings settings) {
      this.settings = settings;
      daily = new DailySeries(settings);
      origins.add(daily::originsOn);
    }

    /** A file in the product's own daily layout. Add it before any single series. */
    public Builder daily(FileColumn file) {
      daily.addTable(file);
      return this;
    }

    /** One daily series. */
    public Builder series(InputSeries series, FileColumn file) {
      daily.addSeries(series, file);
      return this;
    }

    /** Trades, bars or readings of an implied series: a file or a directory. */
    public Builder intraday(InputSeries series, FileColumn files) {
      expand(files).forEach(file -> add(file, IntradayFile.read(series, file, settings)));
      return this;
    }

    /** Option quotes: a file or a directory. */
    public Builder chains(FileColumn files) {
      List<FileColumn> all = expand(files);
      if (settings.asOf() != null && all.size() > 1) {
        throw new InvalidInputException(
            files.path()
                + ": --as-of fits one chain, and this directory holds "
                + all.size()
                + "; name the files of one moment with --chain each");
      }
      all.forEach(file -> add(file, ChainFile.read(file, settings)));
      return this;
    }

    private void add(FileColumn file, Source source) {
      sources.add(source);
      LocalDate first = settings.calendar().dateAt(source.first());
      LocalDate last = settings.calendar().dateAt(source.last());
      Origin origin = new Origin(source.channels(), file.path().toString(), "", 0);
      origins.add(date -> date.isBefore(first) || date.isAfter(last) ? List.of() : List.of(origin));
    }

    /** Splits, dividends and futures rolls. */
    public Builder adjustments(FileColumn file) {
      if (adjustments != null) {
        throw new InvalidInputException(file.path() + ": a market takes one file of adjustments");
      }
      adjustments = new PriceAdjustments(file, settings);
      return this;
    }

    /** Scheduled events. Several files add up. */
    public Builder events(FileColumn file) {
      new EventFile(file, settings).addTo(scheduled);
      return this;
    }

    /** The scheduled events and adjustments so far, which no prices have confirmed. */
    public List<AdvanceNotice> notices() {
      List<AdvanceNotice> notices =
          new ArrayList<>(adjustments == null ? List.of() : adjustments.notices());
      scheduled.forEach((kind, dates) -> notices.add(new AdvanceNotice.EventList(kind, dates)));
      return notices;
    }

    public MarketInputs build() {
      if (adjustments != null) {
        daily.scaleCloses(
            adjustments.factors(LastPrices.of(settings.calendar(), daily.closes(), sources)));
      }
      List<Source> all = new ArrayList<>(sources);
      // Ticks and chains show sessions of their own, which a daily file may simply lack.
      MarketCalendar calendar = sources.isEmpty() ? daily.settleCalendar() : settings.calendar();
      daily.source().ifPresent(all::add);
      if (all.isEmpty()) {
        throw new InvalidInputException(
            "the inputs hold no prices, variances or option quotes of any session");
      }
      daily.rates(first(all), last(all)).ifPresent(rates -> all.add(0, rates));
      calendar
          .unknownHolidays(calendar.dateAt(first(all)), calendar.dateAt(last(all)))
          .ifPresent(settings.rules().notes());
      noteEndedLists(calendar.dateAt(last(all)));
      return new MarketInputs(settings.withCalendar(calendar), all, origins, notices());
    }

    /** An event that options price and the list lacks passes for a rich premium. */
    private void noteEndedLists(LocalDate lastSession) {
      scheduled.forEach(
          (kind, dates) -> {
            if (!ScheduledEvent.isClosure(kind)
                && dates.stream().noneMatch(one -> one.date().isAfter(lastSession))) {
              settings
                  .rules()
                  .notes()
                  .accept(
                      "--events has no date of %s after the last session, %s; list the coming ones, or the premium takes them for ordinary days"
                          .formatted(kind, lastSession));
            }
          });
    }

    private List<FileColumn> expand(FileColumn files) {
      if (!Files.isDirectory(files.path())) {
        return unpacked(files.path(), files.column()).toList();
      }
      try (Stream<Path> entries = Files.list(files.path())) {
        List<FileColumn> found =
            entries
                .sorted()
                .filter(this::isTable)
                .flatMap(path -> unpacked(path, files.column()))
                .toList();
        if (found.isEmpty()) {
          throw new InvalidInputException(
              files.path()
                  + ": holds no .csv, .tsv, .txt, .dat, .gz, .zip, .xlsx or .parquet files");
        }
        return found;
      } catch (IOException e) {
        throw new InvalidInputException(files.path() + ": the directory cannot be read", e);
      }
    }

    /** A zip archive of several tables stands for them all, as a directory does. */
    private static Stream<FileColumn> unpacked(Path path, @Nullable String column) {
      return StoredFile.tablesIn(path).stream().map(table -> new FileColumn(table, column));
    }

    private boolean isTable(Path path) {
      String name = String.valueOf(path.getFileName());
      if (name.startsWith(".") || name.startsWith("~$")) {
        return false;
      }
      boolean table = Files.isRegularFile(path) && StoredFile.isTableName(name);
      if (!table) {
        settings.rules().notes().accept(path + ": ignored, as it is not named like a table");
      }
      return table;
    }
  }
}
