package io.vrpmon.internal.app.analysis;

import io.vrpmon.internal.app.inputs.InputOptions;
import io.vrpmon.internal.app.inputs.ModelOptions;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.Smoother;
import io.vrpmon.internal.model.inference.filters.Smoothers;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.forecasts.Draws;
import io.vrpmon.internal.replay.files.CsvOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "smooth",
    description = "Estimate each session's state and jump in hindsight, from the whole history.",
    footer = {
      "",
      "Example:",
      "  vrpmon smooth --daily spx.csv --model chen-poon --from 2007-10-01 --out smoothed.csv"
    })
public final class SmoothCommand implements Callable<Integer> {

  private static final String HEADER =
      "date,variance,variance_q05,variance_q95,intensity,intensity_q05,intensity_q95,"
          + "jump_probability,return_jump";

  @Spec private CommandSpec spec;
  @Mixin private InputOptions inputs;
  @Mixin private ModelOptions models;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Where to write the CSV (default: standard output).")
  private @Nullable Path out;

  @Override
  public Integer call() throws IOException {
    inputs.requireNoInput(out);
    ModelRun run = models.single();
    Model model = run.model();
    Smoother smoother = Smoothers.of(run.definition(), run.values());
    run.definition().requireInputs(inputs.channels());
    List<Observation> history = inputs.sessions();
    if (history.isEmpty()) {
      throw new InvalidInputException("the inputs hold no closed session on those dates");
    }
    try (CsvOutput file =
        out == null
            ? CsvOutput.toWriter(spec.commandLine().getOut(), HEADER)
            : CsvOutput.toFile(out, HEADER)) {
      smoother.smooth(
          history,
          run.filter(),
          models.seed(),
          session -> {
            double[][] points = session.states().resample(session.states().size(), 0.5);
            file.row(
                session.date(),
                band(Draws.of(points, model::variance)),
                band(Draws.of(points, model::intensity)),
                session.jumpProbability(),
                session.returnJump());
          });
      file.commit();
    }
    return 0;
  }

  private static List<Double> band(Draws draws) {
    return List.of(draws.mean(), draws.quantile(0.05), draws.quantile(0.95));
  }
}
