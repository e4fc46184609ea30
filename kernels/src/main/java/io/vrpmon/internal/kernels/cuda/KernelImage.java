package io.vrpmon.internal.kernels.cuda;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jcuda.driver.CUmodule;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;

/**
 * Loads a kernel's fat binary. It holds machine code (cubins) for compute capabilities 7.5 to 9.0,
 * which any driver of the compiler's major CUDA version runs. For later GPUs it holds PTX, which
 * the driver must compile, and for that be at least as new as the compiler.
 */
final class KernelImage {
  /** The ways in which a driver says that it can use none of the image's code. */
  private static final Set<Integer> NO_USABLE_CODE =
      Set.of(
          CUresult.CUDA_ERROR_INVALID_IMAGE,
          CUresult.CUDA_ERROR_NO_BINARY_FOR_GPU,
          CUresult.CUDA_ERROR_INVALID_PTX,
          CUresult.CUDA_ERROR_UNSUPPORTED_PTX_VERSION);

  /** The compiler names its version in a comment at the top of the PTX. */
  private static final Pattern RELEASE = Pattern.compile("release (\\d+)\\.(\\d+)");

  private KernelImage() {}

  /** Loads the kernel into the current context. */
  static CUmodule load(String kernel) {
    CUmodule module = new CUmodule();
    int status = JCudaDriver.cuModuleLoadData(module, resource(kernel, ".fatbin"));
    if (NO_USABLE_CODE.contains(status)) {
      throw new CudaFailure(
          "the driver cannot load %s (%s): %s"
              .formatted(kernel, CUresult.stringFor(status), likelyCause(kernel)));
    }
    CudaFailure.check(status, "loading " + kernel);
    return module;
  }

  private static String likelyCause(String kernel) {
    int[] version = new int[1];
    CudaFailure.check(JCudaDriver.cuDriverGetVersion(version), "asking for the driver's version");
    // CUDA writes version 12.6 as 12060.
    String driver = version[0] / 1_000 + "." + version[0] % 1_000 / 10;
    Matcher built = RELEASE.matcher(new String(resource(kernel, ".ptx"), US_ASCII));
    if (built.find()
        && version[0]
            < 1_000 * Integer.parseInt(built.group(1)) + 10 * Integer.parseInt(built.group(2))) {
      return ("it supports CUDA %1$s, and the kernels were built with CUDA %2$s.%3$s. Update the"
              + " NVIDIA driver, or build vrpmon with the nvcc of CUDA %1$s")
          .formatted(driver, built.group(1), built.group(2));
    }
    return "the kernels need a GPU of compute capability 7.5 or more";
  }

  private static byte[] resource(String kernel, String extension) {
    try (InputStream resource = KernelImage.class.getResourceAsStream(kernel + extension)) {
      if (resource == null) {
        throw new CudaFailure(
            "this build has no GPU kernel " + kernel + "; build again with nvcc on the PATH");
      }
      return resource.readAllBytes();
    } catch (IOException e) {
      throw new CudaFailure("the GPU kernel " + kernel + " could not be read", e);
    }
  }
}
