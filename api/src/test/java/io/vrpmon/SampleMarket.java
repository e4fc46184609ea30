package io.vrpmon;

import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.replay.simulation.SimulatedMarket;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** A simulated market with closes and a volatility index, as arrays and as a daily file. */
record SampleMarket(List<LocalDate> dates, double[] closes, double[] vix) {
  static SampleMarket of(LocalDate first, int sessions, long seed) {
    SimulatedMarket market = new SimulatedMarket(ExchangeCalendar.named("XNYS"), first, seed);
    SampleMarket sample =
        new SampleMarket(new ArrayList<>(), new double[sessions], new double[sessions]);
    for (int day = 0; day < sessions; day++) {
      List<MarketEvent> events = market.nextDailyReport();
      MarketEvent.SessionClose close = (MarketEvent.SessionClose) events.get(1);
      sample.dates.add(close.date());
      sample.closes[day] = close.price();
      sample.vix[day] =
          100
              * Math.sqrt(
                  ((MarketEvent.ImpliedReport) events.get(0)).variances().get(0).variance());
    }
    return sample;
  }

  History history(String symbol) {
    return History.builder(symbol, dates).column("close", closes).column("iv_30d", vix).build();
  }

  /** Writes the first sessions. */
  Path write(Path file, int sessions) throws IOException {
    List<String> lines = new ArrayList<>(List.of("date,close,iv_30d"));
    for (int day = 0; day < sessions; day++) {
      lines.add(dates.get(day) + "," + closes[day] + "," + vix[day]);
    }
    return Files.write(file, lines);
  }
}
