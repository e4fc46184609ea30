package io.vrpmon.internal.replay.containers;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** One XML file of a workbook, streamed, with no entities and no token of unbounded length. */
final class XmlPart implements Closeable {
  private static final int MAX_TOKEN_BYTES = 1 << 20;
  private static final int MAX_DEPTH = 100;

  private final MeteredStream bytes;
  private final XMLStreamReader xml;
  private long tokenStart;
  private int depth;

  XmlPart(InputStream source) throws IOException {
    bytes =
        new MeteredStream(source) {
          @Override
          void passed(byte[] read, int offset, int length) throws IOException {
            if (count() - tokenStart > MAX_TOKEN_BYTES) {
              throw StoredFile.rowTooLarge();
            }
          }
        };
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // Newer JDKs count each escaped ampersand against these, and no other entity can be defined.
    factory.setProperty("jdk.xml.totalEntitySizeLimit", "0");
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", "0");
    try {
      // Left to decode bad bytes itself, the parser writes to standard error.
      Reader text = new BufferedReader(new InputStreamReader(bytes, StandardCharsets.UTF_8));
      text.mark(1);
      if (text.read() != '\ufeff') {
        text.reset();
      }
      xml = factory.createXMLStreamReader(text);
    } catch (XMLStreamException | IOException e) {
      source.close();
      throw damaged(e);
    }
  }

  static RefusedFileException damaged(Exception cause) {
    Throwable nested =
        cause instanceof XMLStreamException parse ? parse.getNestedException() : cause;
    return nested instanceof RefusedFileException refusal
        ? refusal
        : new RefusedFileException("the workbook is damaged or cut short", cause);
  }

  /** How many elements are open. */
  int depth() {
    return depth;
  }

  /**
   * Moves to the next element that starts inside the one at this depth, and gives its name; null
   * once that one ends. Depth 0 is the whole part.
   */
  @Nullable String nextWithin(int outer) throws IOException {
    while (depth >= outer) {
      int event = step();
      if (event == XMLStreamConstants.START_ELEMENT) {
        return xml.getLocalName();
      }
      if (event == XMLStreamConstants.END_DOCUMENT) {
        depth = -1;
      }
    }
    return null;
  }

  /** The present element's attribute, in whatever namespace; empty if it has none. */
  String attribute(String name) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), "");
  }

  /** Reads to the end of the present element, and gives its text without any phonetic guide. */
  String text() throws IOException {
    StringBuilder text = new StringBuilder();
    int guide = Integer.MAX_VALUE;
    for (int outer = depth; depth >= outer; ) {
      int event = step();
      if (event == XMLStreamConstants.START_ELEMENT && xml.getLocalName().equals("rPh")) {
        guide = depth;
      } else if (depth < guide) {
        guide = Integer.MAX_VALUE;
        if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
          StoredFile.checkRowLength(text.append(xml.getText()).length());
        }
      }
    }
    return text.toString();
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }

  private int step() throws IOException {
    tokenStart = bytes.count();
    try {
      int event = xml.next();
      depth += event == XMLStreamConstants.START_ELEMENT ? 1 : 0;
      depth -= event == XMLStreamConstants.END_ELEMENT ? 1 : 0;
      if (depth > MAX_DEPTH) {
        throw new XMLStreamException("elements are nested too deeply");
      }
      return event;
    } catch (XMLStreamException | RuntimeException e) {
      throw damaged(e);
    }
  }
}
