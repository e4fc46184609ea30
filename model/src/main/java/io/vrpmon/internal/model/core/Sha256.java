package io.vrpmon.internal.model.core;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** A SHA-256 digest in the making. */
public final class Sha256 {
  private final MessageDigest digest;

  public Sha256() {
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  public Sha256 add(byte[] bytes) {
    return add(bytes, bytes.length);
  }

  public Sha256 add(byte[] bytes, int length) {
    digest.update(bytes, 0, length);
    return this;
  }

  /** The digest as {@code sha256sum} prints it. It then starts anew. */
  public String finish() {
    return HexFormat.of().formatHex(digest.digest());
  }
}
