package io.vrpmon.internal.app;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs the everyday commands on a few simulated days. The launcher has the JVM keep the classes
 * that this loads, already parsed and verified, for every later start.
 */
public final class StartupTraining {
  private static final List<String> COMMANDS =
      List.of(
          "simulate --days 25 --out FILE",
          "measure --daily FILE",
          "inspect FILE",
          "price --months 1",
          "today --daily FILE --paths 256 --swap vega=-1,strike=20,days=5",
          "explain --daily FILE --json",
          "replay --daily FILE --paths 0 --out DIR",
          "today --help");

  private StartupTraining() {}

  /** Takes an empty folder to work in, and exits with the worst of the commands' codes. */
  public static void main(String[] args) {
    Path folder = Path.of(args[0]);
    PrintWriter silent = new PrintWriter(Writer.nullWriter());
    int worst = 0;
    for (String command : COMMANDS) {
      String[] words =
          Stream.of(command.split(" "))
              .map(word -> word.equals("FILE") ? folder.resolve("daily.csv").toString() : word)
              .map(word -> word.equals("DIR") ? folder.resolve("replay").toString() : word)
              .toArray(String[]::new);
      worst = Math.max(worst, Main.execute(silent, silent, words));
    }
    System.exit(worst);
  }
}
