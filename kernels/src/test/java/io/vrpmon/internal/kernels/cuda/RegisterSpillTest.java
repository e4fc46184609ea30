package io.vrpmon.internal.kernels.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.testing.Prerequisites;
import io.vrpmon.internal.testing.Programs;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("integration")
class RegisterSpillTest {
  /** The oldest architecture that the PTX targets, and a current one. */
  @ParameterizedTest
  @ValueSource(strings = {"sm_75", "sm_90"})
  void everyKernelAssemblesWithoutSpills(String architecture, @TempDir Path folder)
      throws IOException {
    Prerequisites.tool("nvcc");
    String assembler = Prerequisites.tool("ptxas").toString();
    try (Stream<Path> sources = Files.list(Prerequisites.root().resolve("kernels/src/main/cuda"))) {
      List<String> kernels =
          sources
              .map(p -> p.getFileName().toString())
              .filter(name -> name.endsWith(".cu"))
              .toList();
      assertThat(kernels).isNotEmpty();
      for (String kernel : kernels) {
        Path ptx = folder.resolve(kernel.replace(".cu", ".ptx"));
        try (InputStream built =
            CudaDevice.class.getResourceAsStream(ptx.getFileName().toString())) {
          Prerequisites.require(built != null, "the build did not compile " + kernel);
          Files.copy(built, ptx);
        }

        String report =
            Programs.run(
                List.of(
                    assembler, "-v", "-arch", architecture, ptx.toString(), "-o", ptx + ".cubin"));

        assertThat(report)
            .contains(" 0 bytes spill stores")
            .doesNotContainPattern(" [1-9][0-9]* bytes spill");
      }
    }
  }
}
