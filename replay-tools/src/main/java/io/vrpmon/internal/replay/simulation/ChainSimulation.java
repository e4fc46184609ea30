package io.vrpmon.internal.replay.simulation;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.OptionPrice;
import io.vrpmon.internal.replay.files.TableFormat;
import io.vrpmon.internal.replay.files.TableOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/** The option panels of a model's simulated history, as a chain file with no spreads. */
public final class ChainSimulation {
  private static final String HEADER =
      "quote_datetime,expiration,strike,call_bid,call_ask,put_bid,put_ask";

  private ChainSimulation() {}

  public static void write(List<Observation> sessions, Path out) throws IOException {
    if (sessions.stream().noneMatch(session -> session.has(Channel.OPTIONS))) {
      throw new InvalidInputException("--chain needs a model that prices options: a dufays one");
    }
    try (TableOutput file = TableFormat.of(out).open(out, HEADER)) {
      for (Observation session : sessions) {
        for (OptionPrice option : session.options()) {
          Instant expiry = session.time().plusSeconds(Math.round(option.days() * 86_400));
          double put = option.call() - option.discount() * (option.forward() - option.strike());
          file.row(session.time(), expiry, option.strike(), option.call(), option.call(), put, put);
        }
      }
      file.commit();
    }
  }
}
