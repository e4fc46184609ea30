package io.vrpmon.internal.benchmarks.page;

import io.vrpmon.internal.benchmarks.harness.Bench;
import io.vrpmon.internal.page.Browser;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Times what a reader does in a browser. */
final class PageTimer implements AutoCloseable {
  private static final int WIDTH = 1440;
  private static final int REPEATS = 10;

  /** It resolves with the page's clock once a frame has been painted. */
  private static final String PAINTED =
      "new Promise(done => requestAnimationFrame(() => setTimeout(() => done(performance.now()))))";

  private final Browser browser = new Browser(onPath("chromium"), "chromedriver");
  private final Bench bench;

  PageTimer(Bench bench) throws IOException {
    this.bench = bench;
  }

  /** The seconds from asking for a page until something in it has been painted. */
  double secondsToOpen(String url, String selector) {
    browser.open(url, WIDTH);
    String shown =
        "new Promise(done => { const look = () => document.querySelector('%s') ? done() : setTimeout(look, 5); look(); })"
            .formatted(selector);
    return browser.evaluate(shown + ".then(() => " + PAINTED + ")").asDouble() / 1e3;
  }

  /**
   * Reports the mean time to show a change of the address, and the processor time of the page's
   * thread, which does not depend on what else the machine is doing.
   */
  void timeChanges(String what, IntFunction<String> address, double targetMillis) {
    browser.command("Performance.enable", Map.of("timeDomain", "threadTicks"));
    double before = threadSeconds();
    double millis = 0;
    for (int i = 0; i < REPEATS; i++) {
      String change =
          "(start => (history.pushState(null, '', '%s'), dispatchEvent(new Event('hashchange')), %s.then(end => end - start)))(performance.now())";
      millis += browser.evaluate(change.formatted(address.apply(i), PAINTED)).asDouble();
    }
    bench.atMost("ms to " + what, millis / REPEATS, targetMillis);
    bench.note("CPU ms of the page's thread for that", 1e3 * (threadSeconds() - before) / REPEATS);
    browser.command("Performance.disable", Map.of());
  }

  @Override
  public void close() {
    browser.close();
  }

  /** The driver takes no bare name for the browser. */
  private static String onPath(String program) throws IOException {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> Path.of(folder, program))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow(() -> new IOException(program + " is not on the PATH"))
        .toString();
  }

  private double threadSeconds() {
    return browser
        .command("Performance.getMetrics", Map.of())
        .get("metrics")
        .valueStream()
        .filter(metric -> metric.get("name").asText().equals("TaskDuration"))
        .findFirst()
        .orElseThrow()
        .get("value")
        .asDouble();
  }
}
