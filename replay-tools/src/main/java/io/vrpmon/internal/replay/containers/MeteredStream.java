package io.vrpmon.internal.replay.containers;

import java.io.IOException;
import java.io.InputStream;

/** Counts the bytes that pass, and lets a subclass judge them. */
class MeteredStream extends InputStream {
  private final InputStream source;
  private long count;

  MeteredStream(InputStream source) {
    this.source = source;
  }

  long count() {
    return count;
  }

  /** Is told of each read once it is counted. The length is -1 at the end. */
  void passed(byte[] bytes, int offset, int length) throws IOException {}

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int read = source.read(bytes, offset, length);
    count += Math.max(read, 0);
    passed(bytes, offset, read);
    return read;
  }

  @Override
  public int available() throws IOException {
    return source.available();
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
