package io.vrpmon;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.testing.Prerequisites;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the documented programs in JVMs of their own, on this module's class path. */
@Tag("integration")
class ExamplesTest {
  private static final String CLASS_PATH = System.getProperty("java.class.path");
  private static final String JAVA_HOME = System.getProperty("java.home");
  private static final SampleMarket MARKET = SampleMarket.of(LocalDate.of(2019, 8, 1), 120, 1);
  private static final double[] PREMIUM =
      Models.named("desk").filter(MARKET.history("SPX")).premium(30).mean();

  @TempDir Path folder;

  @Test
  void theJavaExampleFiltersAFileAndGoesOnLive() throws IOException {
    Path daily = MARKET.write(folder.resolve("spx.csv"), 119);

    List<String> lines =
        java(
            example("java/Library.java"),
            daily,
            MARKET.dates().get(119),
            MARKET.closes()[119],
            MARKET.vix()[119]);

    assertThat(lines).hasSize(2);
    for (int day = 118; day < 120; day++) {
      assertThat(lines.get(day - 118))
          .startsWith(String.format(Locale.ROOT, "%s %.8f", MARKET.dates().get(day), PREMIUM[day]));
    }
  }

  @Test
  void thePythonExampleEndsInAFrameOfTheSameFigures() throws IOException {
    String python = "/usr/bin/python3";
    Prerequisites.require(
        Files.isExecutable(Path.of(python))
            && new ProcessBuilder(python, "-c", "import jpype, pandas")
                    .start()
                    .onExit()
                    .join()
                    .exitValue()
                == 0,
        "install python3-jpype and python3-pandas");
    Path daily = MARKET.write(folder.resolve("spx.csv"), 120);

    List<String> lines =
        run(python, example("python/library.py"), daily, "--class-path", CLASS_PATH);

    assertThat(lines).hasSize(6).startsWith("date,variance,intensity,expected_variance_30,vrp_30");
    String[] last = lines.get(5).split(",", -1);
    assertThat(last[0]).isEqualTo(MARKET.dates().get(119).toString());
    assertThat(Double.parseDouble(last[4])).isEqualTo(PREMIUM[119]);
  }

  @Test
  void theManualsFirstSnippetRunsAsWrittenAndItsOtherOneCompiles() throws IOException {
    List<String> snippets =
        Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Prerequisites.root().resolve("docs/library.md")))
            .results()
            .map(block -> block.group(1))
            .toList();
    Models.named("fulop-li-cev")
        .simulate(LocalDate.of(2019, 8, 1), 120)
        .columns()
        .writeCsv(folder.resolve("spx.csv"));
    Path program =
        Files.writeString(
            folder.resolve("Snippet.java"),
            """
            import io.vrpmon.*;
            import java.nio.file.Path;
            import java.time.*;
            import java.util.List;

            class Snippet {
              public static void main(String[] args) {
                %s
                System.out.println(premium.length + " " + fit.version());
              }

              static void rest(List<LocalDate> dates, double[] closes, double[] ovx, Instant now) {
                %s
              }
            }
            """
                .formatted(snippets.get(0), snippets.get(1)));

    assertThat(java(program)).singleElement().asString().startsWith("120 2019-12-31-");
  }

  private static Path example(String name) throws IOException {
    Path file = Prerequisites.root().resolve("examples").resolve(name);
    assertThat(Files.readString(file)).doesNotContain("internal");
    return file;
  }

  private List<String> java(Object... arguments) throws IOException {
    Stream<Object> launch =
        Stream.of(
            Path.of(JAVA_HOME, "bin", "java"),
            "--add-modules=jdk.incubator.vector",
            "-cp",
            CLASS_PATH);
    return run(Stream.concat(launch, Stream.of(arguments)).toArray());
  }

  /** The lines of standard output. */
  private List<String> run(Object... command) throws IOException {
    Path errors = folder.resolve("errors.txt");
    ProcessBuilder builder =
        new ProcessBuilder(Stream.of(command).map(String::valueOf).toList())
            .directory(folder.toFile())
            .redirectError(errors.toFile());
    builder.environment().put("JAVA_HOME", JAVA_HOME);
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.onExit().join().exitValue()).as(Files.readString(errors)).isZero();
    return output.lines().toList();
  }
}
