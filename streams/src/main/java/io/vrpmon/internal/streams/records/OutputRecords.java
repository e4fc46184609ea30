package io.vrpmon.internal.streams.records;

import static io.vrpmon.internal.streams.records.Fields.orNull;

import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.model.monitor.outputs.Band;
import io.vrpmon.internal.model.monitor.outputs.Distribution;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.SmoothedFigures;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.AlertReading;
import io.vrpmon.schemas.CorrectionReport;
import io.vrpmon.schemas.Density;
import io.vrpmon.schemas.JournalRecord;
import io.vrpmon.schemas.Outcome;
import io.vrpmon.schemas.Premium;
import io.vrpmon.schemas.Quantile;
import io.vrpmon.schemas.Restatement;
import io.vrpmon.schemas.RiskAversion;
import io.vrpmon.schemas.SmoothedState;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.TailRisk;
import io.vrpmon.schemas.Topic;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;

/** The monitor's outputs as the records that subscribers read. */
public final class OutputRecords {
  public static final List<Topic> TOPICS =
      List.of(
          Topic.STATES,
          Topic.PREMIA,
          Topic.DENSITIES,
          Topic.OUTCOMES,
          Topic.RISK_AVERSION,
          Topic.ALERTS,
          Topic.RESTATEMENTS,
          Topic.VALUATIONS,
          Topic.ALERT_READINGS);

  /** The rule of the alert that ends a forgotten symbol's outputs. */
  public static final String FORGOTTEN_RULE = "forgotten";

  private OutputRecords() {}

  /** It does not fire: it ends every episode of the symbol. */
  public static Alert forgotten(JournalRecord last) {
    CorrectionReport request = last.getForgotten();
    return Alert.newBuilder()
        .setSymbol(last.getSymbol())
        .setModel("")
        .setDate(last.getDate())
        .setTime(last.getTime())
        .setIsFinal(true)
        .setParameterVersion("")
        .setRule(FORGOTTEN_RULE)
        .setFiring(false)
        .setMessage("forgotten by " + request.getAuthor() + ": " + request.getReason())
        .setJournalLine(last.getSequence())
        .build();
  }

  /** What the service must publish for a journal, by topic. */
  public static Map<Topic, List<SpecificRecord>> of(
      String symbol, MonitorSettings settings, List<JournalEntry> journal) {
    List<Addressed> all = new ArrayList<>();
    var monitor = new Monitor(symbol, settings.atStartOf(journal));
    journal.forEach(entry -> monitor.accept(entry, output -> all.add(toRecord(output))));
    return TOPICS.stream()
        .collect(
            Collectors.toMap(
                topic -> topic,
                topic ->
                    all.stream()
                        .filter(one -> one.topic() == topic)
                        .map(Addressed::record)
                        .toList()));
  }

  public static Addressed toRecord(Output output) {
    Stamp at = output.stamp();
    if (output instanceof Output.State state) {
      return new Addressed(Topic.STATES, state(at, state));
    } else if (output instanceof Output.Premium premium) {
      return new Addressed(Topic.PREMIA, premium(at, premium));
    } else if (output instanceof Output.Density density) {
      return new Addressed(Topic.DENSITIES, density(at, density));
    } else if (output instanceof Output.Outcome outcome) {
      return new Addressed(Topic.OUTCOMES, outcome(at, outcome));
    } else if (output instanceof Output.RiskAversion aversion) {
      return new Addressed(Topic.RISK_AVERSION, riskAversion(at, aversion));
    } else if (output instanceof Output.Valuation valuation) {
      return new Addressed(Topic.VALUATIONS, PositionRecords.toRecord(valuation));
    } else if (output instanceof Output.Ongoing ongoing) {
      return new Addressed(Topic.ALERT_READINGS, reading(at, ongoing));
    } else if (output instanceof Output.Restated restated) {
      return new Addressed(Topic.RESTATEMENTS, restatement(at, restated));
    }
    return new Addressed(Topic.ALERTS, alert(at, (Output.Alert) output));
  }

  private static State state(Stamp at, Output.State state) {
    Band variance = state.variance();
    Band intensity = state.intensity();
    return new State(
        at.symbol(),
        at.model(),
        at.date(),
        at.time(),
        at.isFinal(),
        at.parameterVersion(),
        variance.mean(),
        variance.q05(),
        variance.q95(),
        intensity.mean(),
        intensity.q05(),
        intensity.q95(),
        orNull(state.jumpProbability()),
        orNull(state.logScore()),
        orNull(state.effectiveSize()),
        state.surprise(),
        Fields.labels(state.stale()),
        state.parametersThrough(),
        state.details(),
        at.revision(),
        state.timing().labelledAges(),
        state.timing().releasedBySilence(),
        at.caveats().warmingUp(),
        at.caveats().unidentified(),
        state.smoothed().stream().map(OutputRecords::smoothed).toList(),
        at.line());
  }

  private static SmoothedState smoothed(SmoothedFigures past) {
    Band variance = past.variance();
    Band intensity = past.intensity();
    return new SmoothedState(
        past.date(),
        variance.mean(),
        variance.q05(),
        variance.q95(),
        intensity.mean(),
        intensity.q05(),
        intensity.q95(),
        past.jumpProbability());
  }

  private static Premium premium(Stamp at, Output.Premium premium) {
    Band vrp = premium.premium();
    return new Premium(
        at.symbol(),
        at.model(),
        at.date(),
        at.time(),
        at.isFinal(),
        at.parameterVersion(),
        premium.horizonDays(),
        premium.expectedVariance(),
        premium.impliedVariance(),
        premium.logContract(),
        vrp.mean(),
        vrp.q05(),
        vrp.q95(),
        premium.diffusion(),
        premium.jump(),
        premium.details(),
        at.revision(),
        at.caveats().warmingUp(),
        at.caveats().unidentified(),
        orNull(premium.percentile()),
        at.line());
  }

  private static Density density(Stamp at, Output.Density density) {
    Distribution law = density.distribution();
    return new Density(
        at.symbol(),
        at.model(),
        at.date(),
        at.time(),
        at.isFinal(),
        at.parameterVersion(),
        density.target().label(),
        density.horizonSessions(),
        law.mean(),
        law.sd(),
        orNull(law.skewness()),
        orNull(law.excessKurtosis()),
        Distribution.LEVELS.stream()
            .map(
                level -> new Quantile(level, law.quantile(level), orNull(law.quantileError(level))))
            .toList(),
        law.grid(),
        law.density(),
        density.tailRisks().stream()
            .map(
                tail ->
                    new TailRisk(
                        tail.confidence(),
                        tail.valueAtRisk(),
                        tail.expectedShortfall(),
                        orNull(tail.valueAtRiskError()),
                        orNull(tail.expectedShortfallError())))
            .toList(),
        at.revision(),
        at.caveats().warmingUp(),
        at.caveats().unidentified(),
        density.horizonDays(),
        at.line());
  }

  private static Outcome outcome(Stamp at, Output.Outcome outcome) {
    return new Outcome(
        at.symbol(),
        at.model(),
        at.date(),
        at.time(),
        at.isFinal(),
        at.parameterVersion(),
        outcome.target().label(),
        outcome.horizonSessions(),
        outcome.forecastDate(),
        outcome.forecast(),
        outcome.outcome(),
        outcome.pit(),
        outcome.logScore(),
        outcome.crps(),
        at.revision(),
        at.line());
  }

  private static RiskAversion riskAversion(Stamp at, Output.RiskAversion aversion) {
    return new RiskAversion(
        at.symbol(),
        at.model(),
        at.date(),
        at.time(),
        at.isFinal(),
        at.parameterVersion(),
        aversion.measure(),
        aversion.horizonSessions(),
        aversion.mean(),
        aversion.q05(),
        aversion.q50(),
        aversion.q95(),
        at.revision(),
        at.caveats().warmingUp(),
        at.caveats().unidentified(),
        at.line());
  }

  private static Restatement restatement(Stamp at, Output.Restated restated) {
    return new Restatement(
        at.symbol(),
        at.model(),
        at.date(),
        at.revision(),
        restated.from(),
        records(restated, Output.State.class, State.class).stream().findAny().orElse(null),
        records(restated, Output.Premium.class, Premium.class),
        records(restated, Output.Density.class, Density.class),
        records(restated, Output.RiskAversion.class, RiskAversion.class),
        at.line());
  }

  private static <T> List<T> records(
      Output.Restated restated, Class<? extends Output> kind, Class<T> type) {
    return restated.all(kind).stream().map(figure -> type.cast(toRecord(figure).record())).toList();
  }

  private static Alert alert(Stamp at, Output.Alert alert) {
    return new Alert(
        at.symbol(),
        at.model(),
        at.date(),
        at.time(),
        at.isFinal(),
        at.parameterVersion(),
        alert.rule(),
        alert.firing(),
        orNull(alert.value()),
        orNull(alert.threshold()),
        alert.message(),
        at.revision(),
        at.line(),
        alert.severity().label(),
        alert.arithmetic());
  }

  private static AlertReading reading(Stamp at, Output.Ongoing ongoing) {
    Output.Alert now = ongoing.now();
    return new AlertReading(
        at.symbol(),
        at.model(),
        at.date(),
        at.time(),
        at.isFinal(),
        at.parameterVersion(),
        at.revision(),
        at.line(),
        now.rule(),
        now.severity().label(),
        ongoing.since(),
        now.value(),
        now.threshold(),
        now.message(),
        now.arithmetic());
  }
}
