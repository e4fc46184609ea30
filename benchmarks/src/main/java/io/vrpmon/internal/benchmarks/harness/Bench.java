package io.vrpmon.internal.benchmarks.harness;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** What groups share: JMH, the C baselines, the market data and the table of results. */
public final class Bench {
  private final Path root;
  private final Path work;

  /** The median seconds for one operation, by the name of the benchmark's method. */
  public record Timings(Map<String, Double> seconds) {
    public double of(String method) {
      return Objects.requireNonNull(seconds.get(method), method);
    }
  }

  /**
   * The bench of the checkout that {@code benchmarks/run} names. It works in that JVM and in those
   * that JMH forks.
   */
  public static Bench ofCheckout() throws IOException {
    return new Bench(Path.of(System.getProperty("vrpmon.root", ".")));
  }

  private Bench(Path root) throws IOException {
    this.root = root.toAbsolutePath().normalize();
    work = Files.createDirectories(this.root.resolve("benchmarks/target/work"));
  }

  /** A file of the checkout. */
  public Path source(String name) {
    return root.resolve(name);
  }

  /** A place for a scratch file. */
  public Path scratch(String name) {
    return work.resolve(name);
  }

  /** A file of the real market data, if that is at hand. */
  public Optional<Path> data(String name) {
    Path folder = root.resolve(System.getenv().getOrDefault("VRPMON_DATA", "../shared/data"));
    return Optional.of(folder.resolve(name)).filter(Files::exists);
  }

  /**
   * Runs a class's JMH benchmarks, each in a JVM of its own, with the iterations that its
   * annotations ask for. JMH's report goes to a scratch file.
   */
  public Timings jmh(Class<?> benchmarks) throws RunnerException {
    Options options =
        new OptionsBuilder()
            .include(Pattern.quote(benchmarks.getName() + "."))
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.SECONDS)
            .forks(1)
            .shouldFailOnError(true)
            .output(scratch(benchmarks.getSimpleName() + ".log").toString())
            .build();
    Map<String, Double> seconds = new TreeMap<>();
    for (RunResult result : new Runner(options).run()) {
      seconds.put(
          result.getPrimaryResult().getLabel(),
          result.getPrimaryResult().getStatistics().getPercentile(50));
    }
    return new Timings(seconds);
  }

  /** Compiles {@code benchmarks/baselines/NAME.c} for this processor, and returns the program. */
  public String baseline(String name, String... flags) throws IOException, InterruptedException {
    String program = scratch(name).toString();
    String source = source("benchmarks/baselines/" + name + ".c").toString();
    Stream<String> command = Stream.of("cc", "-O3", "-march=native", source, "-lm", "-o", program);
    execute("", Stream.concat(command, Stream.of(flags)).toArray(String[]::new));
    return program;
  }

  /** Runs a program on the given standard input, and returns its standard output. */
  public String execute(String input, String... command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command)
            .redirectInput(Files.writeString(scratch("input"), input).toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(command[0] + " exited with " + process.exitValue());
    }
    return output;
  }

  /** The number after a word in a baseline's output. */
  public static double field(String output, String name) throws IOException {
    Matcher matcher = Pattern.compile("\\b" + name + " (\\S+)").matcher(output);
    if (!matcher.find()) {
      throw new IOException("no " + name + " in: " + output);
    }
    return Double.parseDouble(matcher.group(1));
  }

  public void atLeast(String figure, double value, double target) {
    print(
        figure, rounded(value), "at least " + rounded(target), value >= target ? "met" : "MISSED");
  }

  public void atMost(String figure, double value, double target) {
    print(figure, rounded(value), "at most " + rounded(target), value <= target ? "met" : "MISSED");
  }

  /** A figure with no target. */
  public void note(String figure, double value) {
    print(figure, rounded(value), "", "");
  }

  public void skipped(String figure, String reason) {
    print(figure, "not run", reason, "");
  }

  private static void print(String figure, String value, String target, String verdict) {
    System.out.println(
        String.format("  %-72s %9s  %-16s %s", figure, value, target, verdict).stripTrailing());
  }

  private static String rounded(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
