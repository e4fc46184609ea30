package io.vrpmon.internal.streams.view;

import io.vrpmon.schemas.Density;
import io.vrpmon.schemas.Premium;
import io.vrpmon.schemas.Restatement;
import io.vrpmon.schemas.RiskAversion;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.TailRisk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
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
  /** The premium at the horizon nearest to this one leads. */
  public static final int HEADLINE_DAYS = 30;

  private static final int MAX_KEYS = 32;
  private static final int TREND_POINTS = 40;

  private final String model;
  private final NavigableMap<Integer, Premium> premia = new TreeMap<>();
  private final Map<String, RiskAversion> riskAversion = new LinkedHashMap<>();
  // The densities are held encoded. As objects they are four times the size, and only one symbol's
  // are looked at at a time.
  private final Map<String, byte[]> densities = new LinkedHashMap<>();
  private List<TailRisk> nextSessionRisks = List.of();
  private int headlineDays = Integer.MAX_VALUE;
  private float[] trend = {};
  private LocalDate nowcastDate = LocalDate.MIN;
  private LocalDate forecastDate = LocalDate.MIN;
  private @Nullable State state;
  private @Nullable Instant arrival;

  // Topics are read in any order at a start, so a restatement may come before what it replaces.
  private int restatedRevision;
  private LocalDate restatedThrough = LocalDate.MIN;

  ModelView(String model) {
    this.model = model;
  }

  synchronized void accept(State next, @Nullable Instant arrivedAt) {
    if (isOutdated(next.getDate(), next.getRevision())) {
      return;
    }
    if (!next.getIsFinal() && nowcastDate.equals(LocalDate.MIN)) {
      // Months of closes before the first nowcast would be drawn as if they were minutes apart.
      trend = Arrays.copyOfRange(trend, Math.max(0, trend.length - 1), trend.length);
    }
    boolean replaces = state != null && !next.getTime().isAfter(state.getTime());
    int end = trend.length - (replaces ? 1 : 0);
    trend = Arrays.copyOfRange(trend, Math.max(0, end + 1 - TREND_POINTS), end + 1);
    trend[trend.length - 1] = (float) next.getVariance();
    state = next;
    arrival = arrivedAt;
    nowcastDate = next.getIsFinal() ? nowcastDate : next.getDate();
  }

  synchronized void accept(Premium next, @Nullable Instant arrivedAt) {
    if (isOutdated(next.getDate(), next.getRevision())) {
      return;
    }
    int days = next.getHorizonDays();
    Premium previous = bounded(premia, days, next);
    arrival = arrivedAt;
    if (state == null && !next.getIsFinal()) {
      nowcastDate = next.getDate();
    }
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
  synchronized void accept(Restatement past) {
    LocalDate date = past.getDate();
    restatedRevision = past.getRevision();
    restatedThrough = Collections.max(List.of(restatedThrough, date));
    State restated = past.getState();
    if (restated != null && (state == null || !state.getDate().isAfter(date))) {
      accept(restated, arrival);
    }
    if (headline().filter(shown -> shown.getDate().isAfter(date)).isEmpty()) {
      past.getPremia().forEach(premium -> accept(premium, arrival));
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

  /** The last few spot variances, oldest first. */
  public synchronized float[] trend() {
    return trend.clone();
  }

  synchronized Optional<Freshness.Latest> latest() {
    return state()
        .map(last -> latest(last.getDate(), last.getTime(), last.getIsFinal()))
        .or(
            () ->
                headline().map(last -> latest(last.getDate(), last.getTime(), last.getIsFinal())));
  }

  private Freshness.Latest latest(LocalDate date, Instant time, boolean isFinal) {
    return new Freshness.Latest(date, time, isFinal, !nowcastDate.isBefore(date), arrival);
  }

  /** Whether a restatement has been read that is of a higher revision and reaches this date. */
  private boolean isOutdated(LocalDate date, int revision) {
    return revision < restatedRevision && !date.isAfter(restatedThrough);
  }

  private static <K, V> @Nullable V bounded(Map<K, V> map, K key, V value) {
    return map.size() < MAX_KEYS || map.containsKey(key) ? map.put(key, value) : null;
  }
}
