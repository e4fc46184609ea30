package io.vrpmon.internal.replay.calibration;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.replay.files.AtomicFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.zip.CRC32;

/**
 * A file from which a killed fit goes on. It holds a format number, the task's fingerprint, a
 * checksum, and either the estimator's state or its finished result.
 */
final class Checkpoint {
  private static final int FORMAT = 1;

  private final Path path;
  private final String fingerprint;
  private Optional<StateReader> state = Optional.empty();
  private Optional<Estimator.Result> result = Optional.empty();

  Checkpoint(Path path, String fingerprint, Consumer<String> notes) {
    this.path = path;
    this.fingerprint = fingerprint;
    try {
      notes.accept(
          load(Files.readAllBytes(path))
              ? "resuming from " + path
              : path + " is damaged or is of another fit; starting afresh");
    } catch (NoSuchFileException none) {
      // The usual case: nothing was interrupted.
    } catch (IOException e) {
      throw new InvalidInputException("cannot read " + path + ": " + e.getMessage(), e);
    }
  }

  Optional<StateReader> state() {
    return state;
  }

  Optional<Estimator.Result> result() {
    return result;
  }

  void saveState(Consumer<StateWriter> writer) {
    StateWriter body = new StateWriter().writeBoolean(false);
    writer.accept(body);
    write(body.toBytes());
  }

  void saveResult(Estimator.Result finished) {
    StateWriter body = new StateWriter().writeBoolean(true);
    body.writeList(
        List.of(finished.draws()),
        (chain, out) -> out.writeList(List.of(chain), (draw, to) -> to.writeDoubles(draw)));
    body.writeList(
        finished.diagnostics().entrySet(),
        (figure, out) -> out.writeText(figure.getKey()).writeDouble(figure.getValue()));
    write(body.toBytes());
  }

  void delete() {
    try {
      Files.deleteIfExists(path);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void write(byte[] body) {
    byte[] header = header(body);
    AtomicFile.write(
        path, ByteBuffer.allocate(header.length + body.length).put(header).put(body).array());
  }

  private boolean load(byte[] bytes) {
    int split = Math.min(bytes.length, header(new byte[0]).length);
    byte[] body = Arrays.copyOfRange(bytes, split, bytes.length);
    if (!Arrays.equals(Arrays.copyOf(bytes, split), header(body))) {
      return false;
    }
    StateReader in = new StateReader(body);
    if (in.readBoolean()) {
      double[][][] draws =
          in.readList(chain -> chain.readList(StateReader::readDoubles).toArray(double[][]::new))
              .toArray(double[][][]::new);
      Map<String, Double> diagnostics = new TreeMap<>();
      in.readList(r -> Map.entry(r.readText(), r.readDouble()))
          .forEach(figure -> diagnostics.put(figure.getKey(), figure.getValue()));
      result = Optional.of(new Estimator.Result(draws, diagnostics));
    } else {
      state = Optional.of(in);
    }
    return true;
  }

  private byte[] header(byte[] body) {
    CRC32 checksum = new CRC32();
    checksum.update(body);
    return new StateWriter()
        .writeInt(FORMAT)
        .writeText(fingerprint)
        .writeLong(checksum.getValue())
        .toBytes();
  }
}
