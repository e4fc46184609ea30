package io.vrpmon;

import io.vrpmon.internal.replay.backtest.Headline;
import io.vrpmon.internal.replay.backtest.Scoreboard;
import io.vrpmon.internal.replay.files.TableFormat;
import io.vrpmon.internal.replay.manifest.OutputFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The scores of a {@link Backtest}. Immutable. */
public final class BacktestResult {
  private final Scoreboard scores;

  BacktestResult(Scoreboard scores) {
    this.scores = scores;
  }

  /**
   * The columns of summary.csv: a row for each symbol and model, rivals included. With several
   * markets, the symbol "mean" averages them, and "all" scores their days as one sample.
   */
  public Columns summary() {
    return new Columns(scores.headlines().stream().map(Headline::cells).toList());
  }

  /** What the parameters may know of the test. Show this before any score. */
  public List<String> hindsight() {
    return scores.hindsight();
  }

  /** What else a reader must know, such as a fit that failed or a baseline that was left out. */
  public List<String> caveats() {
    return scores.caveats();
  }

  /**
   * Writes the files of the command {@code backtest}, report.html among them, but no manifest.
   *
   * @throws IOException if they cannot be written
   * @throws IllegalArgumentException if the folder holds the results of a replay
   */
  public void write(Path folder) throws IOException {
    write(folder, TableFormat.CSV);
  }

  /**
   * The same, with the tables as Parquet files.
   *
   * @throws IOException if they cannot be written
   * @throws IllegalArgumentException if the folder holds the results of a replay
   */
  public void writeParquet(Path folder) throws IOException {
    write(folder, TableFormat.PARQUET);
  }

  private void write(Path folder, TableFormat format) throws IOException {
    OutputFolder target = new OutputFolder(folder, OutputFolder.Kind.BACKTEST);
    scores.write(folder, format);
    target.dropManifest();
  }

  /** Any hindsight, and then the scores in aligned tables. */
  @Override
  public String toString() {
    return Stream.concat(
            hindsight().stream().map(caveat -> "Caveat: " + caveat + "\n"), scores.lines().stream())
        .collect(Collectors.joining("\n"));
  }
}
