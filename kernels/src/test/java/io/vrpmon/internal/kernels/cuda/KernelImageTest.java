package io.vrpmon.internal.kernels.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.vrpmon.internal.testing.StandInDriver;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("integration")
class KernelImageTest {
  @BeforeEach
  void loadDriver() {
    StandInDriver.load();
  }

  @Test
  void anImageHoldsMachineCodeForThreeGenerationsBesideThePtx() throws IOException {
    try (InputStream image = KernelImage.class.getResourceAsStream("dufays.fatbin")) {
      String bytes = new String(image.readAllBytes(), StandardCharsets.ISO_8859_1);

      // A cubin is an ELF file.
      assertThat(bytes.split("\u007fELF", -1).length - 1).isEqualTo(3);
      assertThat(bytes.contains(".target sm_75")).isTrue();
    }
  }

  @Test
  void anOldDriverIsNamedWithItsCure() {
    assumeFalse(StandInDriver.REAL_GPU);
    StandInDriver.Setting.OLD_DRIVER.set(11_040);
    var batch =
        new CudaBatch("dufays", 1, new double[1], List.of(new double[1]), new long[1], 1, 1);

    try (CudaDevice device = CudaDevice.open()) {
      assertThatThrownBy(() -> device.run(batch))
          .isInstanceOf(CudaFailure.class)
          .hasMessageContainingAll(
              "supports CUDA 11.4", "built with CUDA 1", "Update the NVIDIA driver");
    }
  }
}
