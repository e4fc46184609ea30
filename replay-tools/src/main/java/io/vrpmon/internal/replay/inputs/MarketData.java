package io.vrpmon.internal.replay.inputs;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.agenda.AdvanceNotice;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.market.sequencing.Sequencer;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.replay.inputs.daily.Origin;
import io.vrpmon.internal.replay.inputs.series.InputSettings;
import io.vrpmon.internal.replay.table.Cursor;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** One symbol's files between two dates: as events, as a journal, or as closed sessions. */
public final class MarketData {
  private static final int MAX_NOTES = 20;
  private static final int PROGRESS_STEPS = 1000;

  private final String symbol;
  private final MarketInputs inputs;
  private final @Nullable LocalDate from;
  private @Nullable LocalDate to;
  private final Consumer<String> notes;
  private DoubleConsumer progress = share -> {};

  /** Reads and checks the files. Either date may be null, for no limit. */
  public MarketData(
      List<InputFile> files,
      InputSettings settings,
      @Nullable LocalDate from,
      @Nullable LocalDate to) {
    if (files.isEmpty()) {
      throw new InvalidInputException(
          "name some input, such as --daily FILE, --ticks FILE or --chain FILE");
    }
    if (from != null && to != null && from.isAfter(to)) {
      throw new InvalidInputException("--from " + from + " is after --to " + to);
    }
    this.from = from;
    this.to = to;
    symbol = settings.symbol();
    notes = settings.rules().notes();
    // Notes wait until every file is found good, so that an error stands alone.
    List<String> waiting = new ArrayList<>();
    MarketInputs.Builder builder = MarketInputs.builder(settings.withNotes(waiting::add));
    files.stream()
        .sorted(Comparator.comparing(InputFile::kind))
        .forEachOrdered(file -> file.addTo(builder));
    settings.rules().columns().requireUsed();
    inputs = builder.build();
    if ((from != null && inputs.lastDate().isBefore(from))
        || (to != null && inputs.firstDate().isAfter(to))) {
      throw new InvalidInputException(
          "--from and --to leave nothing: the inputs run from %s to %s"
              .formatted(inputs.firstDate(), inputs.lastDate()));
    }
    waiting.stream().limit(MAX_NOTES).forEach(notes);
    if (waiting.size() > MAX_NOTES) {
      notes.accept("and " + (waiting.size() - MAX_NOTES) + " more notes");
    }
  }

  public String symbol() {
    return symbol;
  }

  /** The market's calendar, with any holidays that the files showed. */
  public MarketCalendar calendar() {
    return inputs.calendar();
  }

  /** The date of the first event, which may lie before the two dates. */
  public LocalDate firstDate() {
    return inputs.firstDate();
  }

  /** Where the files hold the inputs of a session. */
  public List<Origin> originsOn(LocalDate date) {
    return inputs.originsOn(date);
  }

  /** Ends every pass on a date, if it would go on beyond that. */
  public MarketData until(LocalDate last) {
    if (last.isBefore(to == null ? inputs.lastDate() : to)) {
      to = last;
    }
    return this;
  }

  /** Has each pass say how far it has come between the two dates, and 1 when it ends. */
  public MarketData onProgress(DoubleConsumer listener) {
    progress = listener;
    return this;
  }

  private Cursor<MarketEvent> watched(Cursor<MarketEvent> events) {
    long start =
        calendar()
            .startOf(from == null || from.isBefore(firstDate()) ? firstDate() : from)
            .getEpochSecond();
    LocalDate last = to == null || to.isAfter(inputs.lastDate()) ? inputs.lastDate() : to;
    long length = calendar().startOf(last.plusDays(1)).getEpochSecond() - start;
    return new Cursor<>() {
      private long due = start;

      @Override
      public @Nullable MarketEvent next() {
        MarketEvent event = events.next();
        if (event != null && event.time().getEpochSecond() > due) {
          due = event.time().getEpochSecond() + length / PROGRESS_STEPS;
          progress.accept((double) (event.time().getEpochSecond() - start) / length);
        }
        return event;
      }

      @Override
      public void close() {
        events.close();
        progress.accept(1);
      }
    };
  }

  /** The kinds of evidence that the files hold. */
  public Set<Channel> channels() {
    return inputs.channels();
  }

  /** The scheduled events and adjustments, which go ahead of the events. */
  public List<AdvanceNotice> notices() {
    return inputs.notices();
  }

  /** Reads files that hold nothing but scheduled events and adjustments. */
  public static List<AdvanceNotice> noticesIn(List<InputFile> files, InputSettings settings) {
    MarketInputs.Builder builder = MarketInputs.builder(settings);
    files.forEach(file -> file.addTo(builder));
    settings.rules().columns().requireUsed();
    return builder.notices();
  }

  /** A pass over the events between the two dates, in time order. */
  public Cursor<MarketEvent> events() {
    return watched(inputs.events(from, to));
  }

  /** A pass that also has the events before the first date, to warm up on. */
  public Cursor<MarketEvent> history() {
    return watched(inputs.events(null, to));
  }

  /** The final observation of each session between the two dates. */
  public List<Observation> sessions() {
    List<Observation> sessions = new ArrayList<>();
    journal(
        SequencerSettings.of(calendar()).withInterval(Duration.ZERO),
        List.of(),
        new RejectionTally(
            entry -> {
              if (entry instanceof Observation session
                  && (from == null || !session.date().isBefore(from))) {
                sessions.add(session);
              }
            }));
    return sessions;
  }

  /** Turns the {@link #history} into a journal, and notes what the sequencer rejected. */
  public void journal(
      SequencerSettings settings, List<ParameterSet> sets, RejectionTally listener) {
    try (Cursor<MarketEvent> events = history()) {
      Sequencer.run(settings, events.iterator(), sets, notices(), listener);
    }
    listener.summary().forEach(notes);
  }
}
