package io.vrpmon.internal.model.monitor.archive;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.market.journal.JournalCodec;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.monitor.alerts.OpenAlerts;
import java.nio.BufferUnderflowException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What is still of use in a monitor's snapshot of format 1. Its filters and forecasts are skipped,
 * since they are derived again. The layout is spelled out here so that no later change can move it.
 *
 * @param recent the last 126 sessions, after the parameter sets that had come through the journal
 * @param alerts those that were firing
 */
public record FormatOneSnapshot(List<JournalEntry> recent, OpenAlerts alerts) {
  private static final int FORMAT = 1;

  /** Empty if the bytes are not a whole snapshot of format 1. */
  public static Optional<FormatOneSnapshot> read(byte[] snapshot) {
    try {
      StateReader in = new StateReader(snapshot);
      return in.readInt() == FORMAT ? Optional.of(read(in)) : Optional.empty();
    } catch (BufferUnderflowException cutOff) {
      return Optional.empty();
    }
  }

  private static FormatOneSnapshot read(StateReader in) {
    List<Observation> sessions = in.readList(JournalCodec::readObservation);
    List<JournalEntry> recent = new ArrayList<>();
    OpenAlerts alerts = new OpenAlerts();
    // The realized scale, the alerts about inputs, and the pool's forecasts.
    skipMoments(in, 3);
    in.readDouble();
    in.readList(StateReader::readText).forEach(rule -> alerts.assumeFiring("", rule));
    skipForecasts(in);
    for (int models = in.readInt(); models > 0; models--) {
      String model = in.readText();
      readTrack(model, new StateReader(in.readBytes()), alerts)
          .filter(set -> !sessions.isEmpty())
          .ifPresent(
              set ->
                  recent.add(
                      new ParameterChange(sessions.get(0).date(), sessions.get(0).time(), set)));
    }
    recent.addAll(sessions);
    return new FormatOneSnapshot(recent, alerts);
  }

  /** Notes one model's alerts, and returns its parameters if they came through the journal. */
  private static Optional<ParameterSet> readTrack(String model, StateReader in, OpenAlerts alerts) {
    // Open forecasts, and the levels that alerts compare with.
    skipForecasts(in);
    skipMoments(in, 2);
    in.readBoolean();
    in.readList(StateReader::readText).forEach(rule -> alerts.assumeFiring(model, rule));
    // The track record, the two corrections of forecasts, and the count of failures.
    skipArrays(in, 2);
    skipMoments(in, 5);
    skipArrays(in, 7);
    in.readDouble();
    skipArrays(in, 1);
    in.readInt();
    skipArrays(in, 1);
    in.readInt();
    return in.readBoolean() ? Optional.of(JournalCodec.readParameterSet(in)) : Optional.empty();
  }

  private static void skipForecasts(StateReader in) {
    for (int left = in.readInt(); left > 0; left--) {
      // The target, horizon, date and mean; the distribution; and the outcome so far.
      in.readText();
      in.readInt();
      in.readDate();
      in.readDouble();
      in.readBoolean();
      in.readDoubles();
      in.readInt();
      in.readInt();
      in.readDouble();
    }
  }

  private static void skipMoments(StateReader in, int count) {
    for (int i = 0; i < count; i++) {
      in.readInt();
      in.readDouble();
      in.readDouble();
    }
  }

  private static void skipArrays(StateReader in, int count) {
    for (int i = 0; i < count; i++) {
      in.readDoubles();
    }
  }
}
