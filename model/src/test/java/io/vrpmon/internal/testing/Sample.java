package io.vrpmon.internal.testing;

import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.Simulation;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;

/** A simulated history with its true states. */
public record Sample(List<Observation> history, List<double[]> states) {
  public static Sample of(Model model, int sessions, long seed) {
    Sample sample = new Sample(new ArrayList<>(), new ArrayList<>());
    Simulation simulation = new Simulation(model, seed);
    for (int t = 0; t < sessions; t++) {
      LocalDate date = LocalDate.of(2001, 1, 1).plusDays(t / 5 * 7 + t % 5);
      sample.history.add(simulation.next(date, date.atTime(21, 0).toInstant(ZoneOffset.UTC)));
      sample.states.add(simulation.state());
    }
    return sample;
  }
}
