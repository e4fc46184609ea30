package io.vrpmon.internal.model.market.clock;

import io.vrpmon.internal.model.core.FadingMoments;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;

/** A figure's mean on each day of the week, so that an event is not credited with its weekday. */
final class WeekdayMeans {
  private static final int MEMORY_WEEKS = 150;

  /** A weekday's own mean gets half the weight once it has this many values. */
  private static final double PRIOR_WEEKS = 20;

  private final FadingMoments all = new FadingMoments(250);

  /** Each holds the gaps to the mean of all days. */
  private final List<FadingMoments> byDay =
      Stream.generate(() -> new FadingMoments(MEMORY_WEEKS)).limit(7).toList();

  boolean isEmpty() {
    return all.count() == 0;
  }

  void add(LocalDate date, double value) {
    all.add(value);
    of(date).add(value - all.mean());
  }

  double on(LocalDate date) {
    FadingMoments own = of(date);
    return all.mean() + own.mean() * own.count() / (own.count() + PRIOR_WEEKS);
  }

  double sd() {
    return all.sd();
  }

  private FadingMoments of(LocalDate date) {
    return byDay.get(date.getDayOfWeek().getValue() - 1);
  }

  void save(StateWriter out) {
    all.save(out);
    byDay.forEach(moments -> moments.save(out));
  }

  void restore(StateReader in) {
    all.restore(in);
    byDay.forEach(moments -> moments.restore(in));
  }
}
