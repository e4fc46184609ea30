package io.vrpmon.internal.replay.backtest;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.replay.files.FittedRun;
import java.time.LocalDate;
import java.util.List;

/**
 * One market to test on, and the models to test.
 *
 * @param sessions final observations in order; those before {@code testFrom} are for training
 */
public record TestedMarket(
    String symbol, List<Observation> sessions, List<FittedRun> models, LocalDate testFrom) {
  public TestedMarket {
    sessions = List.copyOf(sessions);
    models = List.copyOf(models);
    if (sessions.isEmpty()) {
      throw new InvalidInputException("the inputs hold no closed session of " + symbol);
    }
    LocalDate first = sessions.get(0).date();
    String range =
        "; the sessions of %s run from %s to %s"
            .formatted(symbol, first, sessions.get(sessions.size() - 1).date());
    if (sessions.size() < 2 || sessions.get(sessions.size() - 2).date().isBefore(testFrom)) {
      throw new InvalidInputException(
          "--test-from " + testFrom + " leaves nothing to test on" + range);
    }
    if (!first.isBefore(testFrom)) {
      throw new InvalidInputException(
          "--test-from " + testFrom + " leaves nothing to learn from" + range);
    }
  }

  /** A test that starts after so many sessions. A first close, which has no return, is not one. */
  public static TestedMarket after(
      int count, String symbol, List<Observation> sessions, List<FittedRun> models) {
    Checks.between(count, 1, Integer.MAX_VALUE - 2, "--test-after");
    int firstTest = sessions.isEmpty() || sessions.get(0).has(Channel.RETURN) ? count : count + 1;
    if (firstTest >= sessions.size() - 1) {
      throw new InvalidInputException(
          "--test-after %s leaves nothing to test on; %s has %s sessions"
              .formatted(count, symbol, sessions.size()));
    }
    return new TestedMarket(symbol, sessions, models, sessions.get(firstTest).date());
  }

  /** The position of the first test session. */
  int firstTest() {
    return (int) sessions.stream().filter(day -> day.date().isBefore(testFrom)).count();
  }
}
