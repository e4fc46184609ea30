package io.vrpmon.internal.replay.containers;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** A zip file, whose entries are checked against their sums and the limit on size. */
record ZipArchive(Path path, SizeLimit limit) {
  /** The names of its files, in order, without those that operating systems add. */
  List<String> names() throws IOException {
    try (ZipFile zip = open()) {
      return zip.stream()
          .filter(entry -> !entry.isDirectory())
          .map(ZipEntry::getName)
          .filter(name -> !name.startsWith("__MACOSX/"))
          .sorted()
          .toList();
    } catch (IllegalArgumentException undecodableName) {
      throw new ZipException(undecodableName.getMessage());
    }
  }

  InputStream read(String name) throws IOException {
    ZipFile zip = open();
    try {
      ZipEntry entry = zip.getEntry(name);
      if (entry == null) {
        throw new ZipException("it lacks " + name);
      }
      limit.check(entry.getSize(), entry.getCompressedSize());
      return new MeteredStream(zip.getInputStream(entry)) {
        private final CRC32 sum = new CRC32();

        @Override
        void passed(byte[] bytes, int offset, int length) throws IOException {
          sum.update(bytes, offset, Math.max(length, 0));
          if (count() > entry.getSize() || (length < 0 && sum.getValue() != entry.getCrc())) {
            throw new ZipException(name + " does not match its size and sum");
          }
        }

        @Override
        public void close() throws IOException {
          zip.close();
        }
      };
    } catch (IOException e) {
      zip.close();
      throw e;
    }
  }

  /** Names that are not marked as UTF-8 may be in any code page, and this one reads every byte. */
  private ZipFile open() throws IOException {
    return new ZipFile(path.toFile(), StandardCharsets.ISO_8859_1);
  }
}
