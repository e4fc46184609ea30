package io.vrpmon.internal.replay.containers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.Objects;

/**
 * The texts that a workbook's cells refer to by number. A sheet of times written as text has one
 * for each row, so they are kept in mapped temporary files, off the heap.
 */
record SharedStrings(ByteBuffer texts, ByteBuffer ends) {
  static final SharedStrings NONE =
      new SharedStrings(ByteBuffer.allocate(0), ByteBuffer.allocate(0));

  private static final int MAX_BYTES = 1 << 30;

  static SharedStrings read(XmlPart part) throws IOException {
    try (FileChannel textFile = TemporaryFile.open(".strings");
        FileChannel endFile = TemporaryFile.open(".ends")) {
      DataOutputStream texts = writing(textFile);
      DataOutputStream ends = writing(endFile);
      for (String element = part.nextWithin(0); element != null; element = part.nextWithin(0)) {
        if (element.equals("si")) {
          texts.write(part.text().getBytes(UTF_8));
          ends.writeInt(texts.size());
        }
        if (Math.max(texts.size(), ends.size()) > MAX_BYTES) {
          throw new RefusedFileException("a workbook may hold at most 1 GB of text");
        }
      }
      texts.flush();
      ends.flush();
      return new SharedStrings(mapped(textFile), mapped(endFile));
    }
  }

  String get(int index) {
    Objects.checkIndex(index, ends.limit() / Integer.BYTES);
    int start = index == 0 ? 0 : ends.getInt((index - 1) * Integer.BYTES);
    byte[] text = new byte[ends.getInt(index * Integer.BYTES) - start];
    texts.get(start, text);
    return new String(text, UTF_8);
  }

  private static DataOutputStream writing(FileChannel file) {
    return new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file)));
  }

  private static ByteBuffer mapped(FileChannel file) throws IOException {
    return file.map(FileChannel.MapMode.READ_ONLY, 0, file.size());
  }
}
