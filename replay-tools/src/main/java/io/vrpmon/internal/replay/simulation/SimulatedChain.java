package io.vrpmon.internal.replay.simulation;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.Black;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.events.OptionQuote;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/**
 * The options market of a {@link SimulatedMarket} at one moment. Each expiry is priced by Merton's
 * (1976) formula with that expiry's expected variance and intensity, plus premia for both.
 *
 * @param variance spot diffusive variance, annualised
 * @param intensity jumps a year
 */
record SimulatedChain(Instant time, double spot, double variance, double intensity) {
  static final double RATE = 0.02;

  private static final double VARIANCE_PREMIUM = 1.25;

  /**
   * What the variance premium gains with tenor, so that the curve slopes up as an equity index's
   * does.
   */
  private static final double TERM_PREMIUM = 1.2;

  private static final double JUMP_MEAN = -0.04;
  private static final double JUMP_SD = 0.035;
  private static final double LOG_MEAN_JUMP = JUMP_MEAN + JUMP_SD * JUMP_SD / 2;
  private static final int MAX_JUMPS = 20;
  private static final List<Double> INDEX_DAYS = List.of(30.0, 93.0, 184.0, 366.0);
  private static final List<Integer> WEEKS_TO_EXPIRY = List.of(3, 4, 5, 8, 9, 12, 13, 14);
  private static final double CENT = 0.01;

  /** VIX-style indices at four tenors, and the 30-day skewness. */
  MarketEvent indices() {
    double month = INDEX_DAYS.get(0) / Units.DAYS_PER_YEAR;
    double second = diffusion(month) + jumps(month) * (JUMP_MEAN * JUMP_MEAN + JUMP_SD * JUMP_SD);
    double third = jumps(month) * JUMP_MEAN * (JUMP_MEAN * JUMP_MEAN + 3 * JUMP_SD * JUMP_SD);
    return new MarketEvent.ImpliedReport(
        time,
        INDEX_DAYS.stream().map(this::logContract).toList(),
        third / (second * Math.sqrt(second)));
  }

  /** Calls and puts on Fridays from three to fourteen weeks away. */
  MarketEvent quotes(MarketCalendar calendar) {
    LocalDate friday = LocalDate.ofInstant(time, calendar.zone()).with(DayOfWeek.FRIDAY);
    List<OptionQuote> quotes = new ArrayList<>();
    WEEKS_TO_EXPIRY.forEach(
        weeks -> addExpiry(calendar.closingTime(friday.plusWeeks(weeks)), quotes));
    return new MarketEvent.OptionQuotes(time, true, spot, quotes);
  }

  private void addExpiry(Instant expiry, List<OptionQuote> quotes) {
    double years = Duration.between(time, expiry).toSeconds() / (86_400 * Units.DAYS_PER_YEAR);
    double discount = PortableMath.exp(-RATE * years);
    double forward = spot / discount;
    double deviation = Math.sqrt(diffusion(years) + jumps(years) * 2 * JUMP_SD * JUMP_SD);
    for (int step = -28; step <= 14; step++) {
      double strike = Math.rint(forward * PortableMath.exp(step * deviation / 4) / CENT) * CENT;
      double call = discount * call(forward, strike, years);
      quotes.add(quote(expiry, strike, true, call));
      quotes.add(quote(expiry, strike, false, call - discount * (forward - strike)));
    }
  }

  private double call(double forward, double strike, double years) {
    double expected = jumps(years);
    double chance = PortableMath.exp(-expected);
    double price = 0;
    for (int count = 0; count <= MAX_JUMPS; count++) {
      double shifted =
          forward
              * PortableMath.exp(
                  count * LOG_MEAN_JUMP - expected * (PortableMath.exp(LOG_MEAN_JUMP) - 1));
      double deviation = Math.sqrt(diffusion(years) + count * JUMP_SD * JUMP_SD);
      price +=
          chance
              * (shifted * Black.price(PortableMath.log(strike / shifted), deviation)
                  + Math.max(0, shifted - strike));
      chance *= expected / (count + 1);
    }
    return price;
  }

  private static OptionQuote quote(Instant expiry, double strike, boolean call, double price) {
    double halfSpread = 2 * CENT + 0.005 * price;
    return new OptionQuote(
        expiry, strike, call, Math.max(0, price - halfSpread), price + halfSpread, 100, 1000);
  }

  private ImpliedVariance logContract(double days) {
    double years = days / Units.DAYS_PER_YEAR;
    double total =
        diffusion(years) + 2 * jumps(years) * (PortableMath.exp(LOG_MEAN_JUMP) - 1 - JUMP_MEAN);
    return new ImpliedVariance(ImpliedVariance.Kind.LOG_CONTRACT, days, total / years);
  }

  private double diffusion(double years) {
    return (VARIANCE_PREMIUM + TERM_PREMIUM * (1 - PortableMath.exp(-2 * years)))
        * integral(variance, SimulatedMarket.MEAN_VARIANCE, SimulatedMarket.VARIANCE_SPEED, years);
  }

  private double jumps(double years) {
    return integral(
        intensity, SimulatedMarket.BASE_INTENSITY, SimulatedMarket.INTENSITY_SPEED, years);
  }

  private static double integral(double now, double level, double speed, double years) {
    return level * years + (now - level) * (1 - PortableMath.exp(-speed * years)) / speed;
  }
}
