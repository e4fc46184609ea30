package io.vrpmon.internal.replay.simulation;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.OptionPricing;
import io.vrpmon.internal.model.inference.contract.Simulation;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.journal.OptionPrice;
import io.vrpmon.internal.replay.files.CsvOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;

/** The option panels of a model's simulated history, as a chain file with no spreads. */
public final class ChainSimulation {
  private static final String HEADER =
      "quote_datetime,expiration,strike,call_bid,call_ask,put_bid,put_ask";

  private ChainSimulation() {}

  /** With the same arguments, these are the sessions that {@link DailySimulation} writes. */
  public static void write(
      Model model, MarketCalendar calendar, LocalDate start, int days, long seed, Path out)
      throws IOException {
    if (!(model instanceof OptionPricing)) {
      throw new InvalidInputException("--chain needs a model that prices options: a dufays one");
    }
    Simulation simulation = new Simulation(model, seed);
    try (CsvOutput file = CsvOutput.toFile(out, HEADER)) {
      for (MarketCalendar.Session session : DailySimulation.sessions(calendar, start, days)) {
        for (OptionPrice option : simulation.next(session.date(), session.close()).options()) {
          Instant expiry = session.close().plusSeconds(Math.round(option.days() * 86_400));
          double put = option.call() - option.discount() * (option.forward() - option.strike());
          file.row(
              session.close(), expiry, option.strike(), option.call(), option.call(), put, put);
        }
      }
      file.commit();
    }
  }
}
