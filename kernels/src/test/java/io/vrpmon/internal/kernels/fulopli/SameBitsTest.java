package io.vrpmon.internal.kernels.fulopli;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.testing.Jdks;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("integration")
class SameBitsTest {
  private static final String MODULE = "--add-modules=jdk.incubator.vector ";

  /** Brings the optimising compiler in early, and waits for it. */
  private static final String EAGER =
      "-Dvrpmon.vector=true -Xbatch -XX:CompileThresholdScaling=0.05";

  /** What the launcher passes, so that the module is loaded after the start and with no warning. */
  private static final String LATE_MODULE =
      "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED ";

  private static final long EXPECTED = FilterDigest.standard();

  @ParameterizedTest
  @CsvSource({"2, 2, 1", "2, 7, 5", "1, 17, 3", "1.8, 33, 10"})
  void twinsAgreeAtAwkwardSizes(double elasticity, int limit, int nodes) {
    Coefficients model = FilterDigest.model(elasticity);
    assertThat(
            FilterDigest.of(new MixtureFilter(VectorBranchKernel::new, model, limit, nodes), 150))
        .isEqualTo(
            FilterDigest.of(new MixtureFilter(ScalarBranchKernel::new, model, limit, nodes), 150));
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 64})
  void compiledVectorsOfAnyWidthAgree(int bytes) throws Exception {
    assertThat(run(Jdks.CURRENT, LATE_MODULE + EAGER + " -XX:MaxVectorSize=" + bytes))
        .contains("vector " + EXPECTED);
  }

  @Test
  void withoutTheModuleTheScalarTwinRunsAndNamesTheCure() throws Exception {
    assertThat(run(Jdks.CURRENT, "-Xint"))
        .contains("scalar " + EXPECTED)
        .containsOnlyOnce("--add-modules jdk.incubator.vector");
  }

  @Test
  void withoutTheOptimisingCompilerTheScalarTwinRunsAndSaysWhy() throws Exception {
    assertThat(run(Jdks.CURRENT, MODULE + "-XX:TieredStopAtLevel=1"))
        .contains("scalar " + EXPECTED, "C2");
  }

  @Test
  void anotherJdkAgrees() throws Exception {
    Optional<Path> other = Jdks.other();
    Assumptions.assumeTrue(
        other.isPresent(), "no other JDK of version 17 or 25 is installed beside this one");
    assertThat(run(other.orElseThrow(), LATE_MODULE + EAGER + " -XX:MaxVectorSize=32"))
        .contains("vector " + EXPECTED);
  }

  private static String run(Path home, String options) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(List.of(home.resolve("bin/java").toString(), "-Xmx256m"));
    command.addAll(List.of(options.split(" ", -1)));
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), FilterDigest.class.getName()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
