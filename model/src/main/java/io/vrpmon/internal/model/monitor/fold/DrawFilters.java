package io.vrpmon.internal.model.monitor.fold;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.forecasts.FilteredDraw;
import io.vrpmon.internal.model.monitor.forecasts.PricedModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A filter for each of a few posterior draws of the parameters. Their mixture is the state's law
 * with the parameters integrated out. Pricing one filter's states under other parameters would not
 * do: under those, the same quotes mean another state.
 */
final class DrawFilters {
  /** Each costs a small filter's time and storage. */
  private static final int MAX_FILTERS = 16;

  private static final Logger LOG = LoggerFactory.getLogger(DrawFilters.class);

  private record Member(PricedModel priced, RewindableFilter filter) {}

  private final List<Member> members;

  DrawFilters(List<PricedModel> draws, FilterSettings settings) {
    members =
        evenly(draws, MAX_FILTERS).stream()
            .map(
                priced ->
                    new Member(
                        priced, new RewindableFilter(priced.model().filterForDraws(settings))))
            .toList();
  }

  /** At most this many of the items, evenly spaced. */
  static <T> List<T> evenly(List<T> items, int most) {
    int kept = Math.min(items.size(), most);
    return IntStream.range(0, kept)
        .mapToObj(i -> items.get((int) ((long) i * items.size() / kept)))
        .toList();
  }

  /**
   * Steps every filter. A draw under which the session is impossible sits it out.
   *
   * @param read whether the states are wanted; if not, none are given, and a nowcast needs no step
   */
  List<FilteredDraw> assimilate(Observation seen, long key, boolean read) {
    List<FilteredDraw> draws = new ArrayList<>();
    for (int i = 0; (read || seen.isFinal()) && i < members.size(); i++) {
      Member member = members.get(i);
      try {
        member
            .filter
            .step(
                seen,
                RandomStream.derive(key, i),
                step -> read ? priced(member) : Optional.<FilteredDraw>empty())
            .ifPresent(draws::add);
      } catch (RuntimeException problem) {
        LOG.debug("posterior draw {} skips {}", i, seen.date(), problem);
      }
    }
    return draws;
  }

  /** The states at the last close. */
  List<FilteredDraw> closed() {
    return members.stream().flatMap(member -> priced(member).stream()).toList();
  }

  /** A state that cannot be priced is left out of the bands. Its filter goes on, read or not. */
  private static Optional<FilteredDraw> priced(Member member) {
    FilteredDraw draw = new FilteredDraw(member.priced, member.filter.filter().posterior());
    try {
      draw.meanRates(member.priced.month());
      return Optional.of(draw);
    } catch (ArithmeticException problem) {
      LOG.debug("a posterior draw has no price", problem);
      return Optional.empty();
    }
  }

  void save(StateWriter out) {
    members.forEach(member -> member.filter.save(out));
  }

  void restore(StateReader in) {
    members.forEach(member -> member.filter.restore(in));
  }
}
