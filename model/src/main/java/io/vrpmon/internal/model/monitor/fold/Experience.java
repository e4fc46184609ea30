package io.vrpmon.internal.model.monitor.fold;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.outputs.Caveats;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** How much a filter has seen, and of which inputs: what its figures' caveats rest on. */
final class Experience {
  /** An input that has been missing for this many sessions no longer identifies anything. */
  private static final int RECENT_SESSIONS = 22;

  /** What one closed session held. */
  private record Inputs(int channels, int tenors) {
    static Inputs of(Observation seen) {
      int channels = 0;
      for (Channel channel : Channel.values()) {
        channels |= seen.has(channel) ? bit(channel) : 0;
      }
      return new Inputs(
          channels,
          (int) seen.implied().stream().mapToDouble(ImpliedVariance::days).distinct().count());
    }
  }

  private final Deque<Inputs> recent = new ArrayDeque<>();
  private int sessions;

  @SuppressWarnings("EnumOrdinal") // Only derived state holds these bits.
  private static int bit(Channel channel) {
    return 1 << channel.ordinal();
  }

  void add(Observation closed) {
    Inputs inputs = Inputs.of(closed);
    sessions += inputs.channels == 0 ? 0 : 1;
    recent.addLast(inputs);
    if (recent.size() > RECENT_SESSIONS) {
      recent.removeFirst();
    }
  }

  /** For the figures of a session or nowcast that has not been added yet. */
  Caveats caveats(Model model, Observation seen) {
    Inputs today = Inputs.of(seen);
    int channels = today.channels;
    int tenors = today.tenors;
    for (Inputs earlier : recent) {
      channels |= earlier.channels;
      tenors = Math.max(tenors, earlier.tenors);
    }
    Set<Channel> present = EnumSet.noneOf(Channel.class);
    for (Channel channel : Channel.values()) {
      if ((channels & bit(channel)) != 0) {
        present.add(channel);
      }
    }
    return new Caveats(
        sessions < model.warmUpSessions(), List.copyOf(model.unidentified(present, tenors)));
  }

  void save(StateWriter out) {
    out.writeInt(sessions)
        .writeList(recent, (inputs, to) -> to.writeInt(inputs.channels).writeInt(inputs.tenors));
  }

  void restore(StateReader in) {
    sessions = in.readInt();
    recent.clear();
    recent.addAll(in.readList(from -> new Inputs(from.readInt(), from.readInt())));
  }
}
