package io.vrpmon.internal.app.inputs;

import io.vrpmon.internal.replay.sheet.PositionFile;
import io.vrpmon.internal.replay.sheet.SwapSpec;
import io.vrpmon.internal.replay.table.ReadingRules;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that give variance swaps. */
public final class PositionOptions {
  @Option(
      names = "--swap",
      paramLabel = "SPEC",
      description =
          "A variance swap, as vega=-100000,strike=19,days=30, or with start=DATE,expiry=DATE, and perhaps cap=2.5, id=NAME or symbol=NAME. Negative vega is short. Repeatable.")
  private List<String> specs = new ArrayList<>();

  @Option(
      names = "--positions",
      paramLabel = "FILE",
      description = "A table of swaps, whose columns are the keys of --swap.")
  private @Nullable Path file;

  public boolean isGiven() {
    return file != null || !specs.isEmpty();
  }

  /** The file's swaps, and then those of {@code --swap}. */
  public List<SwapSpec> read(ReadingRules rules) {
    List<SwapSpec> swaps = new ArrayList<>();
    if (file != null) {
      swaps.addAll(new PositionFile(file, rules).read());
    }
    specs.forEach(spec -> swaps.add(SwapSpec.parse(spec)));
    return swaps;
  }
}
