package io.vrpmon;

import io.vrpmon.internal.api.LibraryAccess;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.replay.history.MarketHistory;
import io.vrpmon.internal.replay.simulation.ChainSimulation;
import io.vrpmon.internal.replay.simulation.DailySimulation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A market that a model simulated, with the truth behind it. Immutable. */
public final class SimulatedHistory {
  static {
    LibraryAccess.register(
        SimulatedHistory.class,
        DailySimulation.class,
        simulation -> new SimulatedHistory(simulation, ExchangeCalendar.named("XNYS")),
        simulated -> simulated.simulation);
  }

  private final DailySimulation simulation;
  private final History history;
  private final Columns columns;

  SimulatedHistory(DailySimulation simulation, MarketCalendar calendar) {
    this.simulation = simulation;
    history = new History(new MarketHistory("SPX", calendar, simulation.sessions()), List.of());
    columns = new Columns(simulation.rows());
  }

  /** What an observer would have seen, with measurement errors. */
  public History history() {
    return history;
  }

  /**
   * The sessions as a daily file, followed by true_variance, true_intensity, true_jumps and each
   * entry of the state after "true_".
   */
  public Columns columns() {
    return columns;
  }

  /**
   * Writes each session's option prices as a chain file with no spreads.
   *
   * @throws IllegalArgumentException if the model does not price options
   * @throws IOException if the file cannot be written
   */
  public void writeChain(Path file) throws IOException {
    ChainSimulation.write(history.market.sessions(), file);
  }
}
