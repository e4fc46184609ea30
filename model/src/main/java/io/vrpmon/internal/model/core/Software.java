package io.vrpmon.internal.model.core;

/** The release that this code is. */
public final class Software {
  public static final String VERSION = "0.2.0";

  private Software() {}
}
