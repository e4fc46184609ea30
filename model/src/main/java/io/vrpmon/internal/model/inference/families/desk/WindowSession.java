package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.desk.SessionReadings;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.journal.JournalCodec;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.List;

/**
 * A session that the practical filter can still revise.
 *
 * @param branches each trajectory's present draw, which the sampler overwrites
 */
record WindowSession(
    Observation observation, SessionReadings readings, byte[] branches, double jumpProbability) {

  double day() {
    return (double) observation.date().toEpochDay();
  }

  WindowSession withJumpProbability(double probability) {
    return new WindowSession(observation, readings, branches, probability);
  }

  /** Option prices are not read, and would be most of the bytes. */
  void save(StateWriter out) {
    JournalCodec.write(observation.withOptions(List.of()), out);
    out.writeBytes(branches).writeDouble(jumpProbability);
  }

  static WindowSession read(StateReader in, Measurement measurement) {
    Observation observation = JournalCodec.readObservation(in);
    return new WindowSession(
        observation, measurement.read(observation), in.readBytes(), in.readDouble());
  }
}
