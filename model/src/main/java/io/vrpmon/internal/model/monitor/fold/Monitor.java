package io.vrpmon.internal.model.monitor.fold;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.JournalCodec;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.monitor.alerts.Episodes;
import io.vrpmon.internal.model.monitor.forecasts.RealizedScale;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Folds one symbol's journal into outputs. The service, replay and backtests all run this class,
 * and its outputs depend on the settings and the entries alone. A model's outputs do not depend on
 * which other models run beside it.
 */
public final class Monitor {
  /**
   * The model name of the pool, which is published when two or more models run and densities are
   * on.
   */
  public static final String POOL = "pool";

  /** The alert that stands in for the figures of a model that failed. */
  public static final String FAILURE_RULE = "model-failure";

  private static final int FORMAT_VERSION = 1;

  /** Sessions kept so that a state can be derived anew under other parameters. */
  private static final int RECENT_SESSIONS = 126;

  private final String symbol;
  private final MonitorSettings settings;
  private final List<ModelTrack> tracks;
  private final boolean pooled;
  private final Deque<Observation> recent = new ArrayDeque<>();
  private final RealizedScale scale = new RealizedScale();
  private final Episodes inputAlerts = new Episodes();
  private final ModelPool pool = new ModelPool();

  public Monitor(String symbol, MonitorSettings settings) {
    this.symbol = symbol;
    this.settings = settings;
    tracks = settings.runs().stream().map(run -> new ModelTrack(symbol, run, settings)).toList();
    pooled =
        settings.forecastPaths() > 0
            && settings.runs().stream().filter(run -> !run.isSlow()).count() > 1;
  }

  public void accept(JournalEntry entry, Consumer<Output> out) {
    if (entry instanceof Observation seen) {
      observe(seen, out);
    } else if (entry instanceof ParameterChange change) {
      for (ModelTrack track : tracks) {
        if (track.configured().definition().name().equalsIgnoreCase(change.set().model())) {
          track.change(change, recent, scale, out);
        }
      }
    }
  }

  private void observe(Observation seen, Consumer<Output> out) {
    boolean first = recent.isEmpty();
    // A monitor of slow models alone runs beside one of fast models, which already reports on the
    // inputs.
    if (!settings.runs().stream().allMatch(ModelRun::isSlow)) {
      inputAlerts.judgeInputs(
          new Stamp(symbol, "", seen.date(), seen.time(), seen.isFinal(), "", 0),
          settings.alerts(),
          stale(seen, first, settings.runs()),
          out);
    }
    if (seen.isFinal()) {
      scale.add(seen);
      recent.addLast(seen);
      if (recent.size() > RECENT_SESSIONS) {
        Observation oldest = recent.removeFirst();
        tracks.forEach(track -> track.retire(oldest));
      }
    }
    List<ModelPool.Member> members = new ArrayList<>();
    for (ModelTrack track : tracks) {
      Set<Channel> stale = stale(seen, first, List.of(track.configured()));
      if (!track.configured().isSlow()) {
        track
            .accept(seen, stale, scale, out)
            .ifPresent(readout -> members.add(new ModelPool.Member(readout, track.trackRecord())));
      } else if (seen.isFinal()) {
        track.accept(seen, stale, scale, out);
      }
    }
    if (pooled) {
      pool.accept(symbol, seen, members, out);
    }
  }

  /**
   * The journal names inputs that have stopped. One that a model needs and that never began is
   * stale too.
   */
  private static Set<Channel> stale(Observation seen, boolean first, List<ModelRun> runs) {
    Set<Channel> stale = EnumSet.noneOf(Channel.class);
    stale.addAll(seen.stale());
    runs.stream()
        .flatMap(run -> run.definition().needs().stream())
        .filter(choice -> seen.isFinal() && choice.stream().noneMatch(seen::has))
        // The first close has nothing to be a return from.
        .filter(
            choice ->
                !(first && choice.contains(Channel.RETURN))
                    && Collections.disjoint(choice, seen.stale()))
        .forEach(stale::addAll);
    return stale;
  }

  /** The whole state. A nowcast changes it only by raising or resolving an alert. */
  public byte[] snapshot() {
    StateWriter out =
        new StateWriter().writeInt(FORMAT_VERSION).writeList(recent, JournalCodec::write);
    scale.save(out);
    inputAlerts.save(out);
    pool.save(out);
    return out.writeList(
            tracks,
            (track, to) -> {
              StateWriter own = new StateWriter();
              track.save(own);
              to.writeText(track.configured().label()).writeBytes(own.toBytes());
            })
        .toBytes();
  }

  /**
   * Continues from a snapshot. A model that the snapshot lacks starts from the recent sessions it
   * holds.
   */
  public static Monitor restore(String symbol, MonitorSettings settings, byte[] snapshot) {
    StateReader in = new StateReader(snapshot);
    int version = in.readInt();
    if (version != FORMAT_VERSION) {
      throw new IllegalStateException(
          "the stored state of "
              + symbol
              + " has format "
              + version
              + ", from a later release; this one reads format "
              + FORMAT_VERSION);
    }
    Monitor monitor = new Monitor(symbol, settings);
    monitor.recent.addAll(in.readList(JournalCodec::readObservation));
    monitor.scale.restore(in);
    monitor.inputAlerts.restore(in);
    monitor.pool.restore(in);
    Map<String, byte[]> saved =
        in.readList(from -> Map.entry(from.readText(), from.readBytes())).stream()
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    for (ModelTrack track : monitor.tracks) {
      byte[] own = saved.get(track.configured().label());
      if (own == null) {
        track.catchUp(monitor.recent, monitor.scale);
      } else {
        track.restore(new StateReader(own), monitor.recent, monitor.scale);
      }
    }
    return monitor;
  }
}
