package io.vrpmon.internal.replay.files;

import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.monitor.outputs.Band;
import io.vrpmon.internal.model.monitor.outputs.Caveats;
import io.vrpmon.internal.model.monitor.outputs.Distribution;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Risk;
import io.vrpmon.internal.model.monitor.outputs.SmoothedFigures;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.outputs.ValuedSwap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The monitor's outputs as a folder of tables, which replace earlier ones only on {@link #commit}.
 */
public final class OutputFiles implements Consumer<Output>, AutoCloseable {
  private static final String GRIDS = "density-grids";
  private static final String STAMP = "date,time,symbol,model,";

  private static final String REVISION = ",revision";
  private static final String CAVEATS = REVISION + ",warming_up,unidentified";
  private static final String BANDS =
      "variance,variance_q05,variance_q95,intensity,intensity_q05,intensity_q95,";

  private final List<TableOutput> files = new ArrayList<>();
  private final TableOutput states;
  private final TableOutput premia;
  private final TableOutput densities;
  private final TableOutput outcomes;
  private final TableOutput riskAversion;
  private final TableOutput alerts;
  private final TableOutput smoothed;
  private final TableOutput valuations;
  private final @Nullable TableOutput grids;
  private final Path folder;
  private final TableFormat format;

  /**
   * The density grids are many times the size of everything else, so they are written only if asked
   * for.
   */
  public OutputFiles(Path folder, TableFormat format, boolean withGrids) {
    this.format = format;
    this.folder = folder;
    states =
        open(
            folder,
            "states",
            "final,"
                + BANDS
                + "jump_probability,log_score,ess,surprise,stale,parameter_version,details"
                + CAVEATS
                + ",input_ages,released_by_silence");
    premia =
        open(
            folder,
            "premia",
            "final,horizon_days,expected_variance,implied_variance,vrp,vrp_q05,vrp_q95,"
                + "vrp_diffusion,vrp_jump,log_contract,parameter_version,details"
                + CAVEATS
                + ",percentile");
    densities =
        open(
            folder,
            "densities",
            "target,horizon_sessions,mean,sd,skewness,excess_kurtosis,"
                + "q01,q025,q05,q10,q25,q50,q75,q90,q95,q975,q99,var95,es95,var975,es975,var99,es99,parameter_version"
                + CAVEATS
                + ",horizon_days,q01_error,q99_error"
                + ",var95_error,es95_error,var975_error,es975_error,var99_error,es99_error");
    outcomes =
        open(
            folder,
            "outcomes",
            "target,horizon_sessions,forecast_date,forecast,outcome,pit,log_score,crps" + REVISION);
    riskAversion =
        open(
            folder,
            "risk-aversion",
            "target,horizon_sessions,mean,q05,q50,q95,parameter_version" + CAVEATS);
    alerts =
        open(
            folder,
            "alerts",
            "rule,status,value,threshold,final,message" + REVISION + ",severity,arithmetic");
    smoothed = open(folder, "smoothed", "session_date," + BANDS + "jump_probability" + REVISION);
    valuations =
        open(
            folder,
            "valuations",
            "final,position,status,"
                + String.join(",", Risk.NONE.figures().keySet())
                + ",crises,problem,parameter_version"
                + REVISION);
    grids =
        withGrids ? open(folder, GRIDS, "target,horizon_sessions,value,density" + REVISION) : null;
  }

  private TableOutput open(Path folder, String name, String columns) {
    TableOutput file = format.open(folder, name, STAMP + columns + ",journal_line");
    files.add(file);
    return file;
  }

  /** Every row starts with whose figure it is and when, and ends with its journal line. */
  private static void row(TableOutput file, Stamp stamp, Object... cells) {
    file.row(
        stamp.date(),
        stamp.time(),
        stamp.symbol(),
        stamp.model(),
        TableOutput.cells(cells),
        stamp.line());
  }

  @Override
  public void accept(Output output) {
    Stamp stamp = output.stamp();

    String version = stamp.parameterVersion();
    if (output instanceof Output.State state) {
      row(
          states,
          stamp,
          stamp.isFinal(),
          cells(state.variance()),
          cells(state.intensity()),
          state.jumpProbability(),
          state.logScore(),
          state.effectiveSize(),
          state.surprise(),
          state.stale().stream().map(Channel::label).collect(Collectors.joining(" ")),
          version,
          state.details(),
          caveats(stamp),
          // As text, since Parquet would spread a map over columns among the model's details.
          state.timing().labelledAges().entrySet().stream()
              .map(age -> age.getKey() + "=" + CsvOutput.number(age.getValue()))
              .collect(Collectors.joining(" ")),
          state.timing().releasedBySilence());
      for (SmoothedFigures past : state.smoothed()) {
        row(
            smoothed,
            stamp,
            past.date(),
            cells(past.variance()),
            cells(past.intensity()),
            past.jumpProbability(),
            stamp.revision());
      }
    } else if (output instanceof Output.Premium premium) {
      row(
          premia,
          stamp,
          stamp.isFinal(),
          premium.horizonDays(),
          premium.expectedVariance(),
          premium.impliedVariance(),
          cells(premium.premium()),
          premium.diffusion(),
          premium.jump(),
          premium.logContract(),
          version,
          premium.details(),
          caveats(stamp),
          premium.percentile());
    } else if (output instanceof Output.Valuation valuation) {
      write(valuation);
    } else if (output instanceof Output.Density density) {
      write(density);
    } else if (output instanceof Output.Outcome outcome) {
      row(
          outcomes,
          stamp,
          outcome.target().label(),
          outcome.horizonSessions(),
          outcome.forecastDate(),
          outcome.forecast(),
          outcome.outcome(),
          outcome.pit(),
          outcome.logScore(),
          outcome.crps(),
          stamp.revision());
    } else if (output instanceof Output.RiskAversion aversion) {
      row(
          riskAversion,
          stamp,
          aversion.measure(),
          aversion.horizonSessions(),
          aversion.mean(),
          bound(aversion.q05()),
          aversion.q50(),
          bound(aversion.q95()),
          version,
          caveats(stamp));
    } else if (output instanceof Output.Alert alert) {
      row(
          alerts,
          stamp,
          alert.rule(),
          alert.firing() ? "firing" : "resolved",
          alert.value(),
          alert.threshold(),
          stamp.isFinal(),
          alert.message(),
          stamp.revision(),
          alert.severity().label(),
          alert.arithmetic());
    }
  }

  /** The book's row has no position, and the status {@code book}. */
  private void write(Output.Valuation valuation) {
    Stamp stamp = valuation.stamp();
    List<Object> tail = List.of(stamp.parameterVersion(), stamp.revision());
    for (ValuedSwap swap : valuation.positions()) {
      row(
          valuations,
          stamp,
          stamp.isFinal(),
          swap.terms().id(),
          swap.status().label(),
          cells(swap.risk()),
          swap.problem(),
          tail);
    }
    row(valuations, stamp, stamp.isFinal(), "", "book", cells(valuation.book()), "", tail);
  }

  private static List<Object> cells(Risk risk) {
    Map<String, Double> crises = new LinkedHashMap<>();
    risk.crises().forEach(crisis -> crises.put(crisis.name(), crisis.pnl()));
    List<Object> cells = new ArrayList<>(risk.figures().values());
    cells.add(crises);
    return cells;
  }

  private void write(Output.Density density) {
    Stamp stamp = density.stamp();
    Distribution shape = density.distribution();

    row(
        densities,
        stamp,
        density.target().label(),
        density.horizonSessions(),
        shape.mean(),
        shape.sd(),
        shape.skewness(),
        shape.excessKurtosis(),
        shape.quantiles(),
        risks(density, Output.TailRisk::valueAtRisk, Output.TailRisk::expectedShortfall),
        stamp.parameterVersion(),
        caveats(stamp),
        Objects.toString(density.horizonDays(), ""),
        shape.quantileError(0.01),
        shape.quantileError(0.99),
        risks(density, Output.TailRisk::valueAtRiskError, Output.TailRisk::expectedShortfallError));
    for (int i = 0; grids != null && i < shape.grid().size(); i++) {
      row(
          grids,
          stamp,
          density.target().label(),
          density.horizonSessions(),
          shape.grid().get(i),
          shape.density().get(i),
          stamp.revision());
    }
  }

  /** Two cells for each confidence, which are empty for a target that has no tail risks. */
  private static List<Double> risks(
      Output.Density density,
      Function<Output.TailRisk, Double> first,
      Function<Output.TailRisk, Double> second) {
    return density.tailRisks().isEmpty()
        ? Collections.nCopies(6, Double.NaN)
        : density.tailRisks().stream()
            .flatMap(risk -> Stream.of(first.apply(risk), second.apply(risk)))
            .toList();
  }

  private static List<Object> caveats(Stamp stamp) {
    Caveats caveats = stamp.caveats();
    return List.of(stamp.revision(), caveats.warmingUp(), String.join(" ", caveats.unidentified()));
  }

  /** A band that has no end gets an empty cell, which every reader takes for a missing number. */
  private static double bound(double end) {
    return Double.isFinite(end) ? end : Double.NaN;
  }

  private static List<Double> cells(Band band) {
    return List.of(band.mean(), band.q05(), band.q95());
  }

  public void commit() throws IOException {
    for (TableOutput file : files) {
      file.commit();
    }
    // An earlier run's grids would pass for this one's.
    if (grids == null && Files.isRegularFile(format.file(folder, GRIDS))) {
      Files.delete(format.file(folder, GRIDS));
    }
  }

  @Override
  public void close() throws IOException {
    for (TableOutput file : files) {
      file.close();
    }
  }
}
