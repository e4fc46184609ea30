package io.vrpmon.internal.replay.files;

import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.monitor.outputs.Band;
import io.vrpmon.internal.model.monitor.outputs.Distribution;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The monitor's outputs as a folder of CSV files, which replace earlier ones only on {@link
 * #commit}.
 */
public final class OutputFiles implements Consumer<Output>, AutoCloseable {
  private static final String GRIDS = "density-grids.csv";
  private static final String STAMP = "date,time,symbol,model,";

  private final List<CsvOutput> files = new ArrayList<>();
  private final CsvOutput states;
  private final CsvOutput premia;
  private final CsvOutput densities;
  private final CsvOutput outcomes;
  private final CsvOutput riskAversion;
  private final CsvOutput alerts;
  private final @Nullable CsvOutput grids;
  private final Path folder;

  /**
   * The density grids are many times the size of everything else, so they are written only if asked
   * for.
   */
  public OutputFiles(Path folder, boolean withGrids) {
    this.folder = folder;
    states =
        open(
            folder,
            "states.csv",
            "final,variance,variance_q05,variance_q95,intensity,intensity_q05,intensity_q95,"
                + "jump_probability,log_score,ess,surprise,stale,parameter_version,details");
    premia =
        open(
            folder,
            "premia.csv",
            "final,horizon_days,expected_variance,implied_variance,vrp,vrp_q05,vrp_q95,"
                + "vrp_diffusion,vrp_jump,log_contract,parameter_version,details");
    densities =
        open(
            folder,
            "densities.csv",
            "target,horizon_sessions,mean,sd,skewness,excess_kurtosis,"
                + "q01,q025,q05,q10,q25,q50,q75,q90,q95,q975,q99,var95,es95,var975,es975,var99,es99,parameter_version");
    outcomes =
        open(
            folder,
            "outcomes.csv",
            "target,horizon_sessions,forecast_date,forecast,outcome,pit,log_score,crps");
    riskAversion =
        open(
            folder,
            "risk-aversion.csv",
            "target,horizon_sessions,mean,q05,q50,q95,parameter_version");
    alerts = open(folder, "alerts.csv", "rule,status,value,threshold,final,message");
    grids = withGrids ? open(folder, GRIDS, "target,horizon_sessions,value,density") : null;
  }

  private CsvOutput open(Path folder, String name, String columns) {
    CsvOutput file = CsvOutput.toFile(folder.resolve(name), STAMP + columns + ",revision");
    files.add(file);
    return file;
  }

  @Override
  public void accept(Output output) {
    Stamp stamp = output.stamp();
    List<Object> head = List.of(stamp.date(), stamp.time(), stamp.symbol(), stamp.model());
    String version = stamp.parameterVersion();
    if (output instanceof Output.State state) {
      states.row(
          head,
          stamp.isFinal(),
          cells(state.variance()),
          cells(state.intensity()),
          state.jumpProbability(),
          state.logScore(),
          state.effectiveSize(),
          state.surprise(),
          state.stale().stream().map(Channel::label).collect(Collectors.joining(" ")),
          version,
          cell(state.details()),
          stamp.revision());
    } else if (output instanceof Output.Premium premium) {
      premia.row(
          head,
          stamp.isFinal(),
          premium.horizonDays(),
          premium.expectedVariance(),
          premium.impliedVariance(),
          cells(premium.premium()),
          premium.diffusion(),
          premium.jump(),
          premium.logContract(),
          version,
          cell(premium.details()),
          stamp.revision());
    } else if (output instanceof Output.Density density) {
      write(head, density);
    } else if (output instanceof Output.Outcome outcome) {
      outcomes.row(
          head,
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
      riskAversion.row(
          head,
          aversion.measure(),
          aversion.horizonSessions(),
          aversion.mean(),
          aversion.q05(),
          aversion.q50(),
          aversion.q95(),
          version,
          stamp.revision());
    } else if (output instanceof Output.Alert alert) {
      alerts.row(
          head,
          alert.rule(),
          alert.firing() ? "firing" : "resolved",
          alert.value(),
          alert.threshold(),
          stamp.isFinal(),
          alert.message(),
          stamp.revision());
    }
  }

  private void write(List<Object> head, Output.Density density) {
    Distribution shape = density.distribution();
    List<Double> risks =
        density.tailRisks().isEmpty()
            ? Collections.nCopies(6, Double.NaN)
            : density.tailRisks().stream()
                .flatMap(risk -> Stream.of(risk.valueAtRisk(), risk.expectedShortfall()))
                .toList();
    densities.row(
        head,
        density.target().label(),
        density.horizonSessions(),
        shape.mean(),
        shape.sd(),
        shape.skewness(),
        shape.excessKurtosis(),
        shape.quantiles(),
        risks,
        density.stamp().parameterVersion(),
        density.stamp().revision());
    for (int i = 0; grids != null && i < shape.grid().size(); i++) {
      grids.row(
          head,
          density.target().label(),
          density.horizonSessions(),
          shape.grid().get(i),
          shape.density().get(i),
          density.stamp().revision());
    }
  }

  private static List<Double> cells(Band band) {
    return List.of(band.mean(), band.q05(), band.q95());
  }

  private static String cell(Map<String, Double> details) {
    return details.entrySet().stream()
        .map(entry -> entry.getKey() + "=" + CsvOutput.number(entry.getValue()))
        .collect(Collectors.joining(" "));
  }

  public void commit() throws IOException {
    for (CsvOutput file : files) {
      file.commit();
    }
    // An earlier run's grids would pass for this one's.
    if (grids == null && Files.isRegularFile(folder.resolve(GRIDS))) {
      Files.delete(folder.resolve(GRIDS));
    }
  }

  @Override
  public void close() throws IOException {
    for (CsvOutput file : files) {
      file.close();
    }
  }
}
