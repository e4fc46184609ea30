package io.vrpmon.internal.replay.files;

import io.vrpmon.internal.model.core.InvalidInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;

/**
 * A file that appears whole or not at all: it is written beside its target and renamed on {@link
 * #commit}.
 */
public final class AtomicFile implements AutoCloseable {
  private final Path target;
  private final Path partial;
  private final OutputStream stream;

  /** Creates the folders above the target. A target that cannot be written is invalid input. */
  public AtomicFile(Path target) {
    try {
      if (Files.isDirectory(target)) {
        throw new InvalidInputException("cannot write " + target + ": it is a folder");
      }
      // Renaming would replace a device, pipe or link, so those are written through.
      boolean special =
          Files.isSymbolicLink(target) || (Files.exists(target) && !Files.isRegularFile(target));
      this.target = target;
      partial = special ? target : target.resolveSibling("." + target.getFileName() + ".partial");
      Path folder = Objects.requireNonNull(target.toAbsolutePath().getParent());
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      stream = Files.newOutputStream(partial);
    } catch (IOException e) {
      throw new InvalidInputException("cannot write " + target + ": " + reason(e), e);
    }
  }

  public static void write(Path target, byte[] content) {
    try (AtomicFile file = new AtomicFile(target)) {
      file.stream.write(content);
      file.commit();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + target + ": " + reason(e), e);
    }
  }

  public static void write(Path target, String text) {
    write(target, text.getBytes(StandardCharsets.UTF_8));
  }

  /** The file's stream, which is not buffered. */
  public OutputStream stream() {
    return stream;
  }

  public void commit() throws IOException {
    stream.close();
    if (!partial.equals(target)) {
      try (FileChannel channel = FileChannel.open(partial, StandardOpenOption.WRITE)) {
        channel.force(true);
      }
      Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  /** Without a commit, leaves the target as it was. */
  @Override
  public void close() throws IOException {
    stream.close();
    if (!partial.equals(target)) {
      Files.deleteIfExists(partial);
    }
  }

  /** Words the cause of a failure. For the common ones, the JDK's own message is only the path. */
  static String reason(IOException problem) {
    if (problem instanceof java.nio.file.NoSuchFileException) {
      return "no such file or folder";
    } else if (problem instanceof AccessDeniedException) {
      return "permission denied";
    } else if (problem instanceof FileAlreadyExistsException) {
      return problem.getMessage() + " is not a folder";
    }
    return String.valueOf(
        problem instanceof FileSystemException system ? system.getReason() : problem.getMessage());
  }
}
