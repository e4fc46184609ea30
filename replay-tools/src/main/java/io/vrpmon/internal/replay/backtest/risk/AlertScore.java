package io.vrpmon.internal.replay.backtest.risk;

import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * How one rule did against the shocks.
 *
 * @param hits shocks at whose close it was firing
 * @param falseAlarms episodes with no shock in them
 */
public record AlertScore(
    int hits,
    int misses,
    int episodes,
    int falseAlarms,
    double episodesPerYear,
    double shareOfSessions) {
  public static AlertScore of(List<MarketDay> sessions, Set<LocalDate> firing) {
    Set<LocalDate> shocked =
        sessions.stream()
            .filter(MarketDay::isShock)
            .map(MarketDay::date)
            .collect(Collectors.toSet());
    int episodes = 0;
    Set<Integer> justified = new HashSet<>();
    boolean wasOn = false;
    for (MarketDay day : sessions) {
      LocalDate date = day.date();
      boolean on = firing.contains(date);
      episodes += on && !wasOn ? 1 : 0;
      if (on && shocked.contains(date)) {
        justified.add(episodes);
      }
      wasOn = on;
    }
    int hits = (int) shocked.stream().filter(firing::contains).count();
    return new AlertScore(
        hits,
        shocked.size() - hits,
        episodes,
        episodes - justified.size(),
        episodes
            * sessions.stream().mapToInt(MarketDay::sessionsPerYear).average().orElse(0)
            / sessions.size(),
        (double) firing.size() / sessions.size());
  }
}
