package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.outputs.Target;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Publishes one forecaster's densities, keeps them until their outcomes are known, and scores them.
 */
public final class ForecastBook {
  private static final List<Double> CONFIDENCES = List.of(0.95, 0.975, 0.99);

  /** A mean realized variance is scored if at least this share of its sessions had one. */
  private static final double MIN_COVERAGE = 0.8;

  private static final int LONGEST_CLOSURE_DAYS = 10;

  /** No forecast is scored more than this many calendar days after it was made. */
  public static final int MAX_OPEN_DAYS = Forecast.MONTH * 7 / 5 + LONGEST_CLOSURE_DAYS;

  private static final Set<Target> OBSERVED =
      Set.of(Target.RETURN, Target.REALIZED_VARIANCE, Target.SWAP_VARIANCE);

  private List<Open> open = new ArrayList<>();

  private record Open(
      Target target,
      int horizon,
      LocalDate date,
      double mean,
      SmoothCdf cdf,
      int elapsed,
      int seen,
      double sum) {
    Open after(Observation session) {
      double year = session.agenda().yearScale();
      double value =
          switch (target) {
            case RETURN -> session.logReturn();
            case SWAP_VARIANCE -> session.logReturn() * session.logReturn() / Units.SESSION * year;
            default -> session.realized().variance() * year;
          };
      boolean missing = Double.isNaN(value);
      return new Open(
          target,
          horizon,
          date,
          mean,
          cdf,
          elapsed + 1,
          missing ? seen : seen + 1,
          missing ? sum : sum + value);
    }

    /** Sessions are counted as they come, so a hole in the history shows only in the dates. */
    boolean canBeScored(LocalDate today) {
      return !today.isAfter(date.plusDays(horizon * 7 / 5 + LONGEST_CLOSURE_DAYS))
          && seen >= (target == Target.REALIZED_VARIANCE ? MIN_COVERAGE * horizon : horizon);
    }

    Output.Outcome score(Stamp stamp) {
      double outcome = target == Target.RETURN ? sum : sum / seen;
      return new Output.Outcome(
          stamp,
          target,
          horizon,
          date,
          mean,
          outcome,
          cdf.probabilityBelow(outcome),
          cdf.logDensity(outcome),
          cdf.crps(outcome));
    }
  }

  /** The outcomes that this session completes. */
  public List<Output.Outcome> settle(Stamp stamp, Observation session) {
    List<Output.Outcome> outcomes = new ArrayList<>();
    List<Open> still = new ArrayList<>();
    for (Open earlier : open) {
      Open now = earlier.after(session);
      if (now.elapsed < now.horizon) {
        still.add(now);
      } else if (now.canBeScored(stamp.date())) {
        outcomes.add(now.score(stamp));
      }
    }
    open = still;
    return outcomes;
  }

  public void publish(Stamp stamp, Forecast forecast, Consumer<Output> out) {
    for (Target target : forecast.targets().keySet()) {
      Draws draws = forecast.of(target);
      SmoothCdf cdf = SmoothCdf.fit(draws, target != Target.RETURN && target != Target.PREMIUM);
      List<Output.TailRisk> risks =
          target == Target.RETURN ? CONFIDENCES.stream().map(draws::tailRisk).toList() : List.of();
      out.accept(
          new Output.Density(
              stamp,
              target,
              forecast.horizonSessions(),
              forecast.horizonDays(),
              draws.summary(cdf),
              risks));
      if (OBSERVED.contains(target) && forecast.horizonSessions() <= Forecast.MONTH) {
        open.add(
            new Open(target, forecast.horizonSessions(), stamp.date(), draws.mean(), cdf, 0, 0, 0));
      }
    }
  }

  public void save(StateWriter out) {
    out.writeList(
        open,
        (one, to) -> {
          to.writeText(one.target.name())
              .writeInt(one.horizon)
              .writeDate(one.date)
              .writeDouble(one.mean);
          one.cdf.save(to);
          to.writeInt(one.elapsed).writeInt(one.seen).writeDouble(one.sum);
        });
  }

  public void restore(StateReader in) {
    open =
        in.readList(
            from ->
                new Open(
                    Target.valueOf(from.readText()),
                    from.readInt(),
                    from.readDate(),
                    from.readDouble(),
                    SmoothCdf.read(from),
                    from.readInt(),
                    from.readInt(),
                    from.readDouble()));
  }
}
