package io.vrpmon.internal.testing;

import io.vrpmon.internal.kernels.cuda.CudaDevice;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import jcuda.driver.JCudaDriver;

/**
 * Builds and loads the tests' own {@code libcuda.so.1}, which runs the kernels' source on the host,
 * so that JCuda binds to it. With {@code -Dvrpmon.gpu=real} the machine's driver is left to serve.
 */
public final class StandInDriver {
  public static final boolean REAL_GPU = "real".equals(System.getProperty("vrpmon.gpu"));

  /** In the order of {@code stand_in_driver.cpp}. */
  public enum Setting {
    /** Bytes of device memory. */
    MEMORY,
    /** The driver call, counting from 1, that fails; 0 for none. */
    CALLS_BEFORE_FAULT,
    /** Added to each block's first output. */
    OUTPUT_ERROR,
    LAUNCHES,
    /** Contexts, modules and buffers not yet freed. */
    OPEN_HANDLES,
    /** The version of a driver that is too old for the kernels, such as 11040; 0 for a new one. */
    OLD_DRIVER;

    public void set(long value) {
      JCudaDriver.cuCtxSetLimit(ordinal(), value);
    }

    public long get() {
      long[] value = new long[1];
      JCudaDriver.cuCtxGetLimit(value, ordinal());
      return value[0];
    }
  }

  private StandInDriver() {}

  /** Call before anything touches JCuda in this JVM. Resets the settings. */
  public static void load() {
    if (!REAL_GPU) {
      System.load(folder().resolve("libcuda.so.1").toString());
      Setting.MEMORY.set(1L << 30);
      Stream.of(
              Setting.CALLS_BEFORE_FAULT,
              Setting.OUTPUT_ERROR,
              Setting.LAUNCHES,
              Setting.OLD_DRIVER)
          .forEach(setting -> setting.set(0));
    }
  }

  /** Where the library is, for a child process's {@code LD_LIBRARY_PATH}. */
  public static synchronized Path folder() {
    Prerequisites.require(
        System.getProperty("os.name").equals("Linux")
            && System.getProperty("os.arch").equals("amd64"),
        "JCuda's natives are for Linux on x86-64");
    Prerequisites.require(
        CudaDevice.class.getResource("dufays.ptx") != null,
        "the build found no nvcc, so there are no GPU kernels");
    Path module = Prerequisites.root().resolve("kernels");
    try (Stream<Path> kernels = Files.list(module.resolve("src/main/cuda"));
        Stream<Path> driver = Files.list(module.resolve("src/test/cuda"))) {
      List<Path> sources = Stream.concat(kernels, driver).sorted().toList();
      StringBuilder text = new StringBuilder();
      for (Path source : sources) {
        text.append(Files.readString(source));
      }
      Path folder =
          module.resolve("target/stand-in-" + Integer.toHexString(text.toString().hashCode()));
      if (!Files.exists(folder.resolve("libcuda.so.1"))) {
        compile(
            sources,
            module.resolve("src/test/cuda/cuda_on_host.h"),
            Files.createDirectories(folder));
      }
      return folder;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void compile(List<Path> sources, Path header, Path folder) throws IOException {
    // -Bsymbolic keeps the kernels' calls inside this library; fortified longjmp refuses to change
    // stacks.
    String flags =
        "-std=c++17 -O1 -ffp-contract=off -U_FORTIFY_SOURCE -shared -fPIC -Wl,-Bsymbolic,-soname,libcuda.so.1 -x c++";
    List<String> command =
        new ArrayList<>(
            List.of(Prerequisites.tool("g++").toString(), "-include", header.toString()));
    command.addAll(List.of(flags.split(" ")));
    sources.stream()
        .map(Path::toString)
        .filter(name -> name.matches(".*\\.(cu|cpp)"))
        .forEach(command::add);
    command.addAll(List.of("-ldl", "-o", folder.resolve("partial").toString()));
    Programs.run(command);
    Files.move(
        folder.resolve("partial"), folder.resolve("libcuda.so.1"), StandardCopyOption.ATOMIC_MOVE);
  }
}
