package io.vrpmon.internal.replay.sheet;

import io.vrpmon.internal.model.core.JsonFields;
import io.vrpmon.internal.model.market.swaps.VarianceSwap;
import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Risk;
import io.vrpmon.internal.model.monitor.outputs.TraderWords;
import io.vrpmon.internal.model.monitor.outputs.ValuedSwap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The sheet as JSON. Volatilities are in points, and a figure that is not known is null. */
final class SheetJson {
  private SheetJson() {}

  /** A single symbol's figures also stand at the top. */
  static Map<String, @Nullable Object> of(MorningSheet sheet) {
    JsonFields json =
        sheet.symbols().size() == 1
            ? symbol(sheet.symbols().get(0))
            : new JsonFields().put("date", sheet.date().toString());
    return json.put(
            "positions",
            sheet.symbols().stream()
                .flatMap(one -> one.positions().stream().map(swap -> position(one, swap).map()))
                .toList())
        .put("book", risk(new JsonFields(), sheet.book()))
        .put(
            "symbols",
            sheet.symbols().stream()
                .map(one -> symbol(one).put("book", risk(new JsonFields(), one.book())).map())
                .toList())
        .put("warnings", sheet.warnings())
        .map();
  }

  private static JsonFields symbol(SymbolSheet sheet) {
    return new JsonFields()
        .put("date", sheet.latest.date().toString())
        .put("time", sheet.latest.time().toString())
        .put("final", sheet.latest.isFinal())
        .put("symbol", sheet.symbol)
        .put("model", sheet.model)
        .put("implied_volatility", sheet.impliedVolatility())
        .put("expected_volatility", sheet.expectedVolatility())
        .put("quoted_volatility", sheet.quotedVolatility())
        .put("premium", sheet.premium())
        .put("premium_q05", sheet.premiumLow())
        .put("premium_q95", sheet.premiumHigh())
        .put("premium_change", sheet.premiumChange())
        .put("percentile", sheet.percentile())
        .put("history_sessions", sheet.historySessions())
        .put("verdict", sheet.verdict())
        .put("intensity", sheet.intensity())
        .put("usual_intensity", sheet.usualIntensity())
        .put("session_var99", sheet.valueAtRisk(1))
        .put("month_var99", sheet.valueAtRisk(Forecast.MONTH))
        .put("firing", sheet.firing().stream().map(alert -> alert(alert).map()).toList())
        .put("stale", sheet.stale())
        .put("events", sheet.events().stream().map(event -> event(event).map()).toList());
  }

  private static JsonFields event(EventLine event) {
    return new JsonFields()
        .put("kind", event.kind())
        .put("session", event.session().toString())
        .put("expected_move", event.expectedMove())
        .put("implied_move", event.impliedMove());
  }

  private static JsonFields alert(Output.Alert alert) {
    return new JsonFields()
        .put("rule", alert.rule())
        .put("since", alert.stamp().date().toString())
        .put("message", alert.message());
  }

  private static JsonFields position(SymbolSheet sheet, ValuedSwap position) {
    VarianceSwap terms = position.terms();
    JsonFields fields =
        new JsonFields()
            .put("id", terms.id())
            .put("symbol", sheet.symbol)
            .put("vega", terms.vega())
            .put("strike", terms.strike())
            .put("start", terms.start().toString())
            .put("expiry", terms.expiry().toString())
            .put("cap", terms.cap())
            .put("status", position.status().label())
            .put("sessions", position.sessions())
            .put("sessions_done", position.sessionsDone())
            .put("missing_returns", position.missingReturns())
            .put("accrued_volatility", TraderWords.points(position.accruedVariance()))
            .put("implied_volatility", TraderWords.points(position.impliedVariance()));
    return risk(fields, position.risk());
  }

  private static JsonFields risk(JsonFields fields, Risk risk) {
    return fields.putAll(risk.figures()).putEach("crises", risk.crises(), SheetJson::crisis);
  }

  private static JsonFields crisis(Risk.Scenario crisis) {
    return new JsonFields()
        .put("name", crisis.name())
        .put("pnl", crisis.pnl())
        .put("from", Objects.toString(crisis.from(), null))
        .put("stand_in", crisis.standIn());
  }
}
