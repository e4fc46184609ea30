package io.vrpmon.internal.kernels.cuda;

import static io.vrpmon.internal.kernels.cuda.CudaFailure.check;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import jcuda.Pointer;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.JCudaDriver;

/** The first visible GPU, through JCuda's driver API. {@code CUDA_VISIBLE_DEVICES} picks it. */
public final class CudaDevice implements AutoCloseable {
  /** Of the free memory; the rest covers the driver's rounding and other programs. */
  private static final double USABLE_MEMORY = 0.8;

  /** A launch's inputs and outputs are staged in Java arrays, which this keeps to 256 MiB. */
  private static final int MAX_STAGED_DOUBLES = 1 << 25;

  private final CUdevice device = new CUdevice();
  private final CUcontext context = new CUcontext();
  private final Map<String, CUmodule> modules = new TreeMap<>();
  private final String name;

  private CudaDevice() {
    check(JCudaDriver.cuInit(0), "starting the CUDA driver");
    check(JCudaDriver.cuDeviceGet(device, 0), "finding a GPU");
    byte[] text = new byte[256];
    check(JCudaDriver.cuDeviceGetName(text, text.length, device), "naming the GPU");
    name = new String(text, US_ASCII).trim();
    check(JCudaDriver.cuDevicePrimaryCtxRetain(context, device), "opening the GPU");
  }

  /** Opens the GPU, or throws a {@link CudaFailure} that says why there is none to use. */
  public static CudaDevice open() {
    try {
      return new CudaDevice();
    } catch (LinkageError e) {
      if (e.getCause() instanceof ClassNotFoundException) {
        throw new CudaFailure("JCuda is not on the class path", e);
      }
      throw new CudaFailure("no NVIDIA driver (libcuda.so.1 on Linux x86-64) could be loaded", e);
    }
  }

  public String name() {
    return name;
  }

  /** Each block's output, from as many launches as device memory calls for. */
  public synchronized List<double[]> run(CudaBatch batch) {
    check(JCudaDriver.cuCtxSetCurrent(context), "selecting the GPU");
    CUfunction kernel = new CUfunction();
    CUmodule module = modules.computeIfAbsent(batch.kernel(), KernelImage::load);
    check(JCudaDriver.cuModuleGetFunction(kernel, module, batch.kernel()), "finding the kernel");
    List<double[]> outputs = new ArrayList<>();
    try (DeviceBuffer common = new DeviceBuffer(batch.common().length)) {
      common.write(Pointer.to(batch.common()), batch.common().length);
      while (outputs.size() < batch.inputs().size()) {
        int blocks = Math.min(blocksThatFit(batch), batch.inputs().size() - outputs.size());
        outputs.addAll(launch(kernel, batch, common, outputs.size(), blocks));
      }
    }
    return outputs;
  }

  private static int blocksThatFit(CudaBatch batch) {
    long[] free = new long[1];
    check(JCudaDriver.cuMemGetInfo(free, new long[1]), "reading free GPU memory");
    long fit = (long) (USABLE_MEMORY * free[0]) / batch.bytesPerBlock();
    if (fit == 0) {
      throw new CudaFailure(
          "one likelihood needs %s bytes of GPU memory and %s are free; use fewer particles"
              .formatted(batch.bytesPerBlock(), free[0]));
    }
    int staged = MAX_STAGED_DOUBLES / Math.max(batch.inputLength(), batch.outputLength());
    return (int) Math.min(fit, Math.max(1, staged));
  }

  private static List<double[]> launch(
      CUfunction kernel, CudaBatch batch, DeviceBuffer common, int first, int blocks) {
    int in = batch.inputLength();
    int out = batch.outputLength();
    double[] packed = new double[blocks * in];
    for (int b = 0; b < blocks; b++) {
      System.arraycopy(batch.inputs().get(first + b), 0, packed, b * in, in);
    }
    try (DeviceBuffer inputs = new DeviceBuffer(packed.length);
        DeviceBuffer seeds = new DeviceBuffer(blocks);
        DeviceBuffer scratch = new DeviceBuffer(blocks * batch.scratchLength());
        DeviceBuffer outputs = new DeviceBuffer((long) blocks * out)) {
      inputs.write(Pointer.to(packed), packed.length);
      seeds.write(Pointer.to(Arrays.copyOfRange(batch.seeds(), first, first + blocks)), blocks);
      Pointer arguments =
          Pointer.to(
              common.asArgument(),
              inputs.asArgument(),
              seeds.asArgument(),
              scratch.asArgument(),
              outputs.asArgument(),
              Pointer.to(new long[] {in}),
              Pointer.to(new long[] {batch.scratchLength()}),
              Pointer.to(new long[] {out}));
      check(
          JCudaDriver.cuLaunchKernel(
              kernel, blocks, 1, 1, batch.threads(), 1, 1, 0, null, arguments, null),
          "launching " + batch.kernel());
      check(JCudaDriver.cuCtxSynchronize(), "running " + batch.kernel());
      double[] all = outputs.read(blocks * out);
      List<double[]> rows = new ArrayList<>();
      for (int b = 0; b < blocks; b++) {
        rows.add(Arrays.copyOfRange(all, b * out, (b + 1) * out));
      }
      return rows;
    }
  }

  /** Statuses are ignored: after a fault every call fails, and releasing the context clears it. */
  @Override
  public synchronized void close() {
    JCudaDriver.cuCtxSetCurrent(context);
    modules.values().forEach(JCudaDriver::cuModuleUnload);
    modules.clear();
    JCudaDriver.cuDevicePrimaryCtxRelease(device);
  }
}
