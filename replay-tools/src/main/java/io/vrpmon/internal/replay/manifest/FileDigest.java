package io.vrpmon.internal.replay.manifest;

import io.vrpmon.internal.model.core.Sha256;
import io.vrpmon.internal.replay.containers.StoredFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file's name and the digest of its bytes.
 *
 * @param sha256 null for what cannot be read twice, such as a pipe
 */
public record FileDigest(String path, @Nullable String sha256) {
  private static final int BLOCK = 1 << 16;

  /** The digest of a file, under the name that it is to be listed by. */
  public static FileDigest of(Path file, String name) {
    if (!Files.isRegularFile(file)) {
      return new FileDigest(name, null);
    }
    Sha256 digest = new Sha256();
    byte[] block = new byte[BLOCK];
    try (InputStream in = Files.newInputStream(file)) {
      for (int count = in.read(block); count >= 0; count = in.read(block)) {
        digest.add(block, count);
      }
    } catch (IOException e) {
      throw StoredFile.failure(file.toString(), e);
    }
    return new FileDigest(name, digest.finish());
  }

  /** Whether the file, with its path counted from a folder, still has these bytes. */
  public boolean holdsIn(Path folder) {
    return sha256 != null && equals(of(folder.resolve(path), path));
  }
}
