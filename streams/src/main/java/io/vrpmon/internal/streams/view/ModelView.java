package io.vrpmon.internal.streams.view;

import io.vrpmon.schemas.Density;
import io.vrpmon.schemas.Premium;
import io.vrpmon.schemas.Restatement;
import io.vrpmon.schemas.RiskAversion;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.TailRisk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What one model last said of one symbol. Thread-safe. */
public final class ModelView {
  /** The order of a state history's values. */
  public static final List<String> STATE_COLUMNS =
      List.of(
          "variance",
          "variance_q05",
          "variance_q95",
          "intensity",
          "intensity_q05",
          "intensity_q95");

  /** The order of a premium history's values. */
  public static final List<String> PREMIUM_COLUMNS =
      List.of("expected_variance", "implied_variance", "vrp", "vrp_q05", "vrp_q95");

  private static final int HEADLINE_DAYS = 30;
  private static final int MAX_KEYS = 32;
  private static final Duration DEFAULT_INTERVAL = Duration.ofMinutes(5);

  /** Late in a session the next figures are the final ones, which wait for vendors' closes. */
  private static final Duration CLOSING_INTERVAL = Duration.ofMinutes(30);

  private final String model;
  private final OutputHistory states = new OutputHistory();
  private OutputHistory headlinePremia = new OutputHistory();
  private final NavigableMap<Integer, Premium> premia = new TreeMap<>();
  private final Map<String, RiskAversion> riskAversion = new LinkedHashMap<>();
  // The densities are held encoded. As objects they are four times the size, and only one symbol's
  // are looked at at a time.
  private final Map<String, byte[]> densities = new LinkedHashMap<>();
  private List<TailRisk> nextSessionRisks = List.of();
  private int headlineDays = Integer.MAX_VALUE;
  private Duration interval = DEFAULT_INTERVAL;
  private LocalDate forecastDate = LocalDate.MIN;
  private @Nullable State state;
  private @Nullable Instant arrival;

  // Topics are read in any order at a start, so a restatement may come before what it replaces.
  private int restatedRevision;
  private LocalDate restatedThrough = LocalDate.MIN;

  ModelView(String model) {
    this.model = model;
  }

  synchronized void accept(State next, @Nullable Instant arrivedAt, int capacity) {
    if (isOutdated(next.getDate(), next.getRevision())) {
      if (next.getIsFinal()) {
        states.fill(point(next), capacity);
      }
      return;
    }
    if (state != null
        && !next.getIsFinal()
        && next.getDate().equals(state.getDate())
        && next.getTime().isAfter(state.getTime())) {
      interval = Duration.between(state.getTime(), next.getTime());
    }
    state = next;
    arrival = arrivedAt;
    states.add(point(next), capacity);
  }

  synchronized void accept(Premium next, @Nullable Instant arrivedAt, int capacity) {
    int days = next.getHorizonDays();
    if (isOutdated(next.getDate(), next.getRevision())) {
      if (days == headlineDays && next.getIsFinal()) {
        headlinePremia.fill(point(next), capacity);
      }
      return;
    }
    Premium previous = bounded(premia, days, next);
    arrival = arrivedAt;
    if (previous != null) {
      // A horizon that missed a whole round is no longer configured.
      premia
          .values()
          .removeIf(
              other ->
                  other.getHorizonDays() != days && other.getTime().isBefore(previous.getTime()));
    }
    if (!premia.containsKey(headlineDays)
        || Math.abs(days - HEADLINE_DAYS) < Math.abs(headlineDays - HEADLINE_DAYS)) {
      headlineDays = days;
      headlinePremia = new OutputHistory();
    }
    if (days == headlineDays) {
      headlinePremia.add(point(next), capacity);
    }
  }

  synchronized void accept(RiskAversion next) {
    if (isOutdated(next.getDate(), next.getRevision())) {
      return;
    }
    forecastDate = next.getDate();
    bounded(riskAversion, next.getMeasure() + "/" + next.getHorizonSessions(), next);
  }

  synchronized void accept(Density next) {
    if (isOutdated(next.getDate(), next.getRevision())) {
      return;
    }
    forecastDate = next.getDate();
    try {
      bounded(
          densities,
          next.getTarget() + "/" + next.getHorizonSessions(),
          next.toByteBuffer().array());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (next.getHorizonSessions() == 1 && !next.getTailRisks().isEmpty()) {
      nextSessionRisks = List.copyOf(next.getTailRisks());
    }
  }

  /** Puts restated figures in the place of those that were published for their session. */
  synchronized void accept(Restatement past, int capacity) {
    LocalDate date = past.getDate();
    restatedRevision = past.getRevision();
    restatedThrough = Collections.max(List.of(restatedThrough, date));
    State restated = past.getState();
    if (restated != null && (state == null || !state.getDate().isAfter(date))) {
      accept(restated, arrival, capacity);
    } else if (restated != null) {
      states.amend(point(restated), capacity);
    }
    boolean latest = headline().filter(shown -> shown.getDate().isAfter(date)).isEmpty();
    for (Premium premium : past.getPremia()) {
      if (latest) {
        accept(premium, arrival, capacity);
      } else if (premium.getHorizonDays() == headlineDays) {
        headlinePremia.amend(point(premium), capacity);
      }
    }
    // They stand through the next session's nowcasts, until its close brings others.
    if (!forecastDate.isAfter(date)) {
      past.getDensities().forEach(this::accept);
      past.getRiskAversion().forEach(this::accept);
    }
  }

  public String model() {
    return model;
  }

  public synchronized Optional<State> state() {
    return Optional.ofNullable(state);
  }

  /** The term structure, shortest horizon first. */
  public synchronized List<Premium> premia() {
    return List.copyOf(premia.values());
  }

  /** The premium at the horizon nearest to 30 days. */
  public synchronized Optional<Premium> headline() {
    return Optional.ofNullable(premia.get(headlineDays));
  }

  public synchronized List<RiskAversion> riskAversion() {
    return List.copyOf(riskAversion.values());
  }

  public synchronized List<TailRisk> nextSessionRisks() {
    return nextSessionRisks;
  }

  public synchronized List<Density> densities() {
    List<Density> decoded = new ArrayList<>();
    try {
      for (byte[] encoded : densities.values()) {
        decoded.add(Density.getDecoder().decode(encoded));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return decoded;
  }

  public synchronized List<OutputHistory.Point> stateHistory(OutputHistory.Span span) {
    return states.points(span);
  }

  /** The path of {@link #headline}. */
  public synchronized List<OutputHistory.Point> premiumHistory(OutputHistory.Span span) {
    return headlinePremia.points(span);
  }

  synchronized Freshness freshness(boolean closing, Instant now) {
    Duration expected = closing ? Collections.max(List.of(interval, CLOSING_INTERVAL)) : interval;
    return state()
        .map(last -> Freshness.of(last.getIsFinal(), last.getTime(), arrival, expected, now))
        .or(
            () ->
                headline()
                    .map(
                        last ->
                            Freshness.of(
                                last.getIsFinal(), last.getTime(), arrival, expected, now)))
        .orElse(Freshness.STALE);
  }

  /** Whether a restatement has been read that is of a higher revision and reaches this date. */
  private boolean isOutdated(LocalDate date, int revision) {
    return revision < restatedRevision && !date.isAfter(restatedThrough);
  }

  private static OutputHistory.Point point(State next) {
    float[] values =
        floats(
            next.getVariance(),
            next.getVarianceQ05(),
            next.getVarianceQ95(),
            next.getIntensity(),
            next.getIntensityQ05(),
            next.getIntensityQ95());
    return new OutputHistory.Point(next.getTime(), next.getDate(), next.getIsFinal(), values);
  }

  private static OutputHistory.Point point(Premium next) {
    float[] values =
        floats(
            next.getExpectedVariance(),
            next.getImpliedVariance(),
            next.getVrp(),
            next.getVrpQ05(),
            next.getVrpQ95());
    return new OutputHistory.Point(next.getTime(), next.getDate(), next.getIsFinal(), values);
  }

  private static <K, V> @Nullable V bounded(Map<K, V> map, K key, V value) {
    return map.size() < MAX_KEYS || map.containsKey(key) ? map.put(key, value) : null;
  }

  private static float[] floats(double... values) {
    float[] narrow = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      narrow[i] = (float) values[i];
    }
    return narrow;
  }
}
