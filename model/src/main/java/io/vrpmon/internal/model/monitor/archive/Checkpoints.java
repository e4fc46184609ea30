package io.vrpmon.internal.model.monitor.archive;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.monitor.archive.Archive.Kind;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * A few earlier states, further apart the older they are. Deriving the state again after a
 * correction then costs in proportion to the corrected session's age, and not to the history.
 */
public final class Checkpoints {
  /** The last two multiples of each of these counts of sessions are kept: at most eight states. */
  private static final List<Integer> SPACINGS = List.of(32, 128, 512, 2048);

  /**
   * The state at the close of a date.
   *
   * @param sessions how many sessions had closed by then
   * @param forecastsFrom how many had closed before the state's unbroken run of open forecasts
   *     began
   */
  public record Checkpoint(LocalDate date, int sessions, int forecastsFrom) {}

  private final Archive archive;
  private List<Checkpoint> kept = new ArrayList<>();

  public Checkpoints(Archive archive) {
    this.archive = archive;
  }

  /** Keeps the state, if it is one to keep once {@code total} sessions have closed. */
  public void offer(Checkpoint point, int total, Supplier<byte[]> state) {
    if (isKept(point, total)) {
      removeIf(other -> !isKept(other, total) || other.date.equals(point.date));
      archive.put(Kind.CHECKPOINT, point.date, state.get());
      kept.add(point);
    }
  }

  /** Forgets the checkpoints after the last usable one, and returns that one. */
  public Optional<Checkpoint> rewindTo(Predicate<Checkpoint> usable) {
    Optional<Checkpoint> last = kept.stream().filter(usable).reduce((earlier, later) -> later);
    removeIf(point -> last.map(one -> point.sessions > one.sessions).orElse(true));
    return last;
  }

  /** The state saved at a checkpoint; empty if the archive has lost it. */
  public Optional<byte[]> stateAt(Checkpoint point) {
    return archive.latest(Kind.CHECKPOINT, point.date, point.date, 1).values().stream().findAny();
  }

  public void clear() {
    removeIf(point -> true);
  }

  public void save(StateWriter out) {
    out.writeList(
        kept,
        (point, to) ->
            to.writeDate(point.date).writeInt(point.sessions).writeInt(point.forecastsFrom));
  }

  public void restore(StateReader in) {
    kept = in.readList(from -> new Checkpoint(from.readDate(), from.readInt(), from.readInt()));
  }

  private void removeIf(Predicate<Checkpoint> unwanted) {
    kept.stream().filter(unwanted).forEach(point -> archive.remove(Kind.CHECKPOINT, point.date));
    kept.removeIf(unwanted);
  }

  private static boolean isKept(Checkpoint point, int total) {
    return SPACINGS.stream()
        .anyMatch(spacing -> point.sessions % spacing == 0 && total - point.sessions < 2 * spacing);
  }
}
