package io.vrpmon.internal.model.market.realized;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** One symbol's ticks, session after session, in constant memory. */
public final class TickTape {
  /** Where a chain of returns starts: far from any real log price, so that the two never mix. */
  private static final double ARBITRARY_LEVEL = -30;

  private final StrayFilter filter;
  private final IntradayPattern pattern;
  private MarketCalendar.@Nullable Session session;
  private PriceGrid grid = new PriceGrid(0);
  private double logPrice = ARBITRARY_LEVEL;
  private Instant lastPrint = Instant.MIN;

  /**
   * The session so far.
   *
   * @param logPrice of the last good print
   * @param time of the last print
   */
  public record Reading(double logPrice, Instant time, TickMeasures measures) {}

  /** What became of a tick. */
  public enum Fate {
    USED,
    /** It is far from the market, and later ticks will show whether it is stray. */
    HELD,
    /** It is from a night, a lunch break, a weekend or a holiday, and counts for nothing. */
    OUTSIDE_HOURS,
    /** It is a return that came after a later one, and so cannot be told from a repeat. */
    OUT_OF_ORDER
  }

  public TickTape() {
    this(new StrayFilter(), new IntradayPattern());
  }

  private TickTape(StrayFilter filter, IntradayPattern pattern) {
    this.filter = filter;
    this.pattern = pattern;
  }

  /** Starts a day, which has no session if the market is closed. */
  public void begin(MarketCalendar.@Nullable Session next) {
    session = next;
    if (next != null && next.isRoundTheClock()) {
      pattern.startFlat();
    }
    grid = new PriceGrid(next == null ? 0 : sinceOpen(next.close()));
  }

  /** Takes a tick. It, or an earlier one, may turn out stray. */
  public Fate add(MarketEvent.Tick tick, Consumer<MarketEvent.Tick> stray) {
    boolean trading = session != null && session.isTrading(tick.time());
    if (tick.time().isBefore(lastPrint)) {
      return trading ? insert(tick, stray) : Fate.OUTSIDE_HOURS;
    }
    logPrice =
        Double.isNaN(tick.price()) ? logPrice + tick.logReturn() : PortableMath.log(tick.price());
    if (!trading) {
      return Fate.OUTSIDE_HOURS;
    }
    lastPrint = tick.time();
    filter.offer(
        new StrayFilter.Print(tick, logPrice),
        print -> record(print, grid),
        print -> stray.accept(print.tick()));
    return filter.isHolding() ? Fate.HELD : Fate.USED;
  }

  /** Reads the session as of its last print. */
  public Optional<Reading> read(DoubleUnaryOperator sinceClose) {
    return read(lastPrint, sinceClose);
  }

  /**
   * Reads the session without changing it; empty before its first good print.
   *
   * @param sinceClose turns a log price into the return since the previous close
   */
  public Optional<Reading> read(Instant now, DoubleUnaryOperator sinceClose) {
    List<StrayFilter.Print> believed = filter.believed();
    PriceGrid view = believed.isEmpty() ? grid : grid.copy();
    believed.forEach(print -> record(print, view));
    if (view.isEmpty()) {
      return Optional.empty();
    }
    TickMeasures measures =
        view.measures(sinceOpen(now), pattern, sinceClose.applyAsDouble(view.first()));
    return Optional.of(new Reading(view.last(), lastPrint, measures));
  }

  /** Reads the whole session, and then learns the intraday pattern from it. */
  public Optional<Reading> end(DoubleUnaryOperator sinceClose, Consumer<MarketEvent.Tick> stray) {
    if (session == null) {
      return Optional.empty();
    }
    boolean undecided = filter.isHolding();
    filter.flush(print -> record(print, grid), print -> stray.accept(print.tick()));
    if (undecided && grid.isEmpty()) {
      // Otherwise a sparse feed that has moved far would have all its later prints dropped too.
      filter.forgetLevel();
    }
    Optional<Reading> reading = read(session.close(), sinceClose);
    pattern.learn(grid.varianceByPart(IntradayPattern.PARTS));
    return reading;
  }

  /** The share of the trading hours' usual variance that has passed by a time within them. */
  public double elapsed(Instant now) {
    return pattern.share(
        (double) sinceOpen(now) / sinceOpen(Objects.requireNonNull(session).close()));
  }

  public void save(StateWriter out) {
    filter.save(out);
    pattern.save(out);
    grid.save(out);
    out.writeDouble(logPrice).writeInstant(lastPrint);
  }

  public static TickTape restore(
      MarketCalendar.@Nullable Session session, int format, StateReader in) {
    TickTape tape = new TickTape(StrayFilter.restore(in), IntradayPattern.restore(in));
    tape.session = session;
    tape.grid =
        PriceGrid.restore(session == null ? 0 : tape.sinceOpen(session.close()), format, in);
    tape.logPrice = in.readDouble();
    tape.lastPrint = in.readInstant();
    return tape;
  }

  /** A print that comes after later ones is judged at once, since its neighbours are known. */
  private Fate insert(MarketEvent.Tick tick, Consumer<MarketEvent.Tick> stray) {
    if (Double.isNaN(tick.price())) {
      return Fate.OUT_OF_ORDER;
    }
    var print = new StrayFilter.Print(tick, PortableMath.log(tick.price()));
    double distance = grid.distanceFromNeighbours(sinceOpen(tick.time()), print.logPrice());
    if (filter.isFar(distance, grid.meanMinuteMove())) {
      stray.accept(tick);
    } else {
      record(print, grid);
    }
    return Fate.USED;
  }

  private void record(StrayFilter.Print print, PriceGrid into) {
    into.add(sinceOpen(print.tick().time()), print.logPrice());
  }

  /** A lunch break is left out, so its two ends are one moment. */
  private long sinceOpen(Instant time) {
    return Objects.requireNonNull(session).tradingNanos(time);
  }
}
