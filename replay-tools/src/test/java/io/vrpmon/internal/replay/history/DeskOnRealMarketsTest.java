package io.vrpmon.internal.replay.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.journal.MonthTenor;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.internal.replay.inputs.InputFile;
import io.vrpmon.internal.replay.inputs.MarketData;
import io.vrpmon.internal.replay.inputs.series.DeclaredUnits;
import io.vrpmon.internal.replay.inputs.series.FileColumn;
import io.vrpmon.internal.replay.inputs.series.Holidays;
import io.vrpmon.internal.replay.inputs.series.InputSettings;
import io.vrpmon.internal.replay.table.ReadingRules;
import io.vrpmon.internal.testing.Prerequisites;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How little the start of a file and one wrong close matter. Prints the manual's figures. */
@Tag("statistical")
class DeskOnRealMarketsTest {
  private static final ModelDefinition DESK = ModelCatalog.named("desk");
  private static final Model MODEL = DESK.build(DESK.defaults());
  private static final VarianceTerm MONTH = MODEL.term(30 / Units.DAYS_PER_YEAR);
  private static final int THREE_YEARS = 756;
  private static final int MONTH_SESSIONS = 21;
  private static final List<String> FILES =
      List.of(
          "spx-2000-2020",
          "markets/aex",
          "markets/dax",
          "markets/ftse",
          "markets/hang-seng",
          "markets/nikkei",
          "markets/oil",
          "markets/euro");

  /** Either with all its columns, or with closes and the 30-day index alone. */
  private static List<Observation> read(String file, boolean allColumns) {
    var daily = new FileColumn(Prerequisites.data("daily/" + file + ".csv"), null);
    InputSettings settings =
        new InputSettings(
            "SPX",
            ExchangeCalendar.named("XNYS"),
            Holidays.ASSUMED,
            null,
            ReadingRules.strict(note -> {}),
            new DeclaredUnits(Map.of()),
            null,
            null);
    return MarketHistory.of(new MarketData(List.of(InputFile.daily(daily)), settings, null, null))
        .ordinary()
        .sessions()
        .stream()
        .map(
            session ->
                allColumns
                    ? session
                    : session
                        .withRealized(RealizedMeasures.NONE)
                        .withImplied(MonthTenor.quote(session.implied()).stream().toList()))
        .toList();
  }

  /** As in the monitor, a session's random numbers follow from its date. */
  private static void advance(Filter filter, Observation session) {
    filter.assimilate(session, RandomStream.derive(1, session.date().toEpochDay()));
  }

  private static double gap(Filter one, Filter other) {
    ToDoubleFunction<double[]> expected = state -> MONTH.at(state).expectedVariance();
    return Math.abs(
        Math.sqrt(one.posterior().mean(expected) / other.posterior().mean(expected)) - 1);
  }

  private static double shareWithin(List<Double> gaps, double limit, String what) {
    double share = gaps.stream().filter(gap -> gap < limit).count() / (double) gaps.size();
    System.out.printf(
        Locale.ROOT,
        "%s: %.4f of %d within %s; at most %.4f%n",
        what,
        share,
        gaps.size(),
        limit,
        Collections.max(gaps));
    return share;
  }

  /** A second history starts every three years, and is compared through its fourth year. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aHistoryOfThreeYearsAgreesWithTheWholeFile(boolean allColumns) {
    List<Double> gaps = new ArrayList<>();
    for (String file : FILES) {
      List<Observation> history = read(file, allColumns);
      Filter whole = MODEL.filter(DESK.defaultFilter());
      Map<Integer, Filter> later = new HashMap<>();
      for (int t = 0; t < history.size(); t++) {
        if (t % THREE_YEARS == THREE_YEARS / 2) {
          later.put(t, MODEL.filter(DESK.defaultFilter()));
        }
        later.remove(t - THREE_YEARS * 4 / 3);
        advance(whole, history.get(t));
        for (Map.Entry<Integer, Filter> start : later.entrySet()) {
          advance(start.getValue(), history.get(t));
          if (t - start.getKey() >= THREE_YEARS && t % 3 == 0) {
            gaps.add(gap(start.getValue(), whole));
          }
        }
      }
    }
    assertThat(shareWithin(gaps, 0.03, "later starts")).isGreaterThanOrEqualTo(0.99);
  }

  /** The error is tried every 150 sessions, up and down in turn. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aMonthAfterACloseTenPerCentOffLittleOfItIsLeft(boolean allColumns) {
    List<Double> gaps = new ArrayList<>();
    for (String file : FILES) {
      List<Observation> history = read(file, allColumns);
      Filter clean = MODEL.filter(DESK.defaultFilter());
      Filter spoilt = MODEL.filter(DESK.defaultFilter());
      for (int t = 0; t < history.size(); t++) {
        Observation session = history.get(t);
        int since = t < THREE_YEARS ? Integer.MAX_VALUE : (t - THREE_YEARS) % 150;
        if (since == 0) {
          StateWriter state = new StateWriter();
          clean.save(state);
          spoilt.restore(new StateReader(state.toBytes()));
        }
        advance(clean, session);
        if (since <= MONTH_SESSIONS) {
          double error = Math.log(gaps.size() % 2 == 0 ? 1.1 : 0.9);
          double change = since == 0 ? error : since == 1 ? -error : 0;
          advance(spoilt, session.withReturn(session.logReturn() + change));
        }
        if (since == MONTH_SESSIONS) {
          gaps.add(gap(spoilt, clean));
        }
      }
    }
    assertThat(shareWithin(gaps, 0.02, "wrong closes")).isGreaterThanOrEqualTo(0.9);
  }
}
