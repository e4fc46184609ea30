package io.vrpmon.internal.streams.view;

import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.AlertReading;
import io.vrpmon.schemas.JournalRecord;
import io.vrpmon.schemas.SessionMeasures;
import io.vrpmon.schemas.Valuation;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One symbol's models, alerts and inputs. Thread-safe. */
public final class SymbolView {
  private static final int MAX_EPISODES = 40;
  private static final int MAX_RULES = 256;

  /**
   * One kind of input.
   *
   * @param lastSeen the event time of its last record in a nowcast, or of the last close that held
   *     it
   */
  public record Input(String name, @Nullable Instant lastSeen, boolean stale) {}

  private final String symbol;
  private final Function<String, SequencerSettings> markets;
  private final Map<String, ModelView> models = new LinkedHashMap<>();
  private final Map<List<String>, Alert> lastByRule = new LinkedHashMap<>();
  private final Map<List<String>, AlertReading> readings = new HashMap<>();
  private final Deque<Alert> alerts = new ArrayDeque<>();
  private final Map<Channel, Instant> lastSeen = new EnumMap<>(Channel.class);
  private LocalDate priceDate = LocalDate.MIN;
  private @Nullable JournalRecord session;
  private @Nullable Valuation valuation;

  SymbolView(String symbol, Function<String, SequencerSettings> markets) {
    this.markets = markets;
    this.symbol = symbol;
  }

  synchronized ModelView add(String model) {
    return models.computeIfAbsent(model, ModelView::new);
  }

  synchronized void accept(Alert alert) {
    List<String> key = List.of(alert.getModel(), alert.getRule());
    if (lastByRule.size() < MAX_RULES || lastByRule.containsKey(key)) {
      lastByRule.put(key, alert);
    }
    alerts.addFirst(alert);
    if (alerts.size() > MAX_EPISODES) {
      alerts.removeLast();
    }
  }

  synchronized void accept(AlertReading reading) {
    List<String> key = List.of(reading.getModel(), reading.getRule());
    if (readings.size() < MAX_RULES || readings.containsKey(key)) {
      readings.put(key, reading);
    }
  }

  synchronized void accept(JournalRecord line) {
    SessionMeasures measures = line.getMeasures();
    if (measures == null) {
      return;
    }
    for (Channel channel : Channel.values()) {
      if (holds(measures, channel)) {
        double age = measures.getInputAges().getOrDefault(channel.label(), 0.0);
        lastSeen.put(channel, line.getTime().minusMillis(Math.round(age * 1e3)));
      }
    }
    priceDate = holds(measures, Channel.RETURN) ? line.getDate() : priceDate;
    // The panel is most of a line's size, and is not shown.
    measures.setOptions(List.of());
    session = line;
  }

  synchronized void accept(Valuation latest) {
    valuation = latest;
  }

  /** The latest figures of the symbol's positions; empty if it has none. */
  public synchronized Optional<Valuation> valuation() {
    return Optional.ofNullable(valuation).filter(latest -> !latest.getPositions().isEmpty());
  }

  public String symbol() {
    return symbol;
  }

  /** In the order in which they first published, which is the configuration's. */
  public synchronized List<ModelView> models() {
    return List.copyOf(models.values());
  }

  public synchronized Optional<ModelView> model(String name) {
    return Optional.ofNullable(models.get(name));
  }

  /**
   * The model to show when none is asked for: the first with a state that is not stale. One on its
   * usual filter goes before one such as {@code desk:practical}, whichever was heard of first.
   */
  public Optional<ModelView> leadingModel(Instant now) {
    return models().stream()
        .min(
            Comparator.comparing((ModelView model) -> freshness(model, now) == Freshness.STALE)
                .thenComparing(model -> model.state().isEmpty())
                .thenComparing(model -> model.model().contains(":")));
  }

  public Freshness freshness(ModelView model, Instant now) {
    SequencerSettings market = markets.apply(symbol);
    return model
        .latest()
        .map(latest -> byInputs(Freshness.of(latest, market, now), latest.date(), market))
        .orElse(Freshness.STALE);
  }

  /** The time of the latest session's last price or, if it has had none, of the newest input. */
  public synchronized Optional<Instant> inputTime() {
    return Optional.ofNullable(lastSeen.get(Channel.RETURN))
        .filter(time -> session != null && priceDate.equals(session.getDate()))
        .or(this::newestInput);
  }

  private Optional<Instant> newestInput() {
    return lastSeen.values().stream().max(Comparator.naturalOrder());
  }

  private synchronized Freshness byInputs(
      Freshness byTime, LocalDate date, SequencerSettings market) {
    if (session == null || !session.getDate().equals(date) || byTime == Freshness.OFF_CLOCK) {
      return byTime;
    }
    return byTime.given(
        session, newestInput().orElse(Instant.MIN), inputTime().orElse(Instant.MIN), market);
  }

  /** The latest alert of each model's rules, firing or resolved. */
  public synchronized List<Alert> lastAlerts() {
    return List.copyOf(lastByRule.values());
  }

  /** The present value of each episode that is on and has had one since it started. */
  public synchronized List<AlertReading> readings() {
    return lastByRule.entrySet().stream()
        .filter(last -> last.getValue().getFiring())
        .flatMap(
            start ->
                Stream.ofNullable(readings.get(start.getKey()))
                    .filter(reading -> reading.getTime().isAfter(start.getValue().getTime())))
        .toList();
  }

  /** Newest first. */
  public synchronized List<Alert> recentAlerts() {
    return List.copyOf(alerts);
  }

  /** The latest journal line that has measures. */
  public synchronized Optional<JournalRecord> session() {
    return Optional.ofNullable(session);
  }

  /** The inputs that have been seen or are expected. */
  public synchronized List<Input> inputs() {
    List<String> stale = session == null ? List.of() : session.getMeasures().getStale();
    return Stream.of(Channel.values())
        .map(
            channel ->
                new Input(channel.label(), lastSeen.get(channel), stale.contains(channel.label())))
        .filter(input -> input.stale() || input.lastSeen() != null)
        .toList();
  }

  private static boolean holds(SessionMeasures measures, Channel channel) {
    return switch (channel) {
      case RETURN -> measures.getLogReturn() != null;
      case REALIZED -> measures.getRealizedVariance() != null;
      case BIPOWER -> measures.getBipower() != null;
      case IMPLIED -> !measures.getImplied().isEmpty();
      case CUMULANTS -> !measures.getCumulants().isEmpty();
      case OPTIONS -> !measures.getOptions().isEmpty();
    };
  }
}
