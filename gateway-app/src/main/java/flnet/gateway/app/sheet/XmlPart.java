package flnet.gateway.app.sheet;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * One XML file of a workbook, which is read an element at a time. Elements and attributes are known
 * by their local names, so that Excel's strict and transitional namespaces both work.
 */
final class XmlPart implements Closeable {
  /** The longest text of a cell. Excel's own limit is 32,767 characters. */
  private static final int MAX_TEXT_CHARS = 100_000;

  /** The parser keeps a whole tag or comment in memory, so it may read this much for one. */
  private static final int MAX_TOKEN_CHARS = 1 << 20;

  /** Matches a character that XML cannot hold, as a workbook writes it. */
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final Reader source;
  private final XMLStreamReader xml;
  private int tokenChars;
  private int depth;

  XmlPart(InputStream bytes) throws IOException {
    // The text is decoded here, since the parser prints to standard error when its own decoding
    // fails.
    source =
        new FilterReader(decoded(bytes)) {
          @Override
          public int read(char[] chars, int offset, int length) throws IOException {
            int count = super.read(chars, offset, length);
            tokenChars += count;
            if (tokenChars > MAX_TOKEN_CHARS) {
              throw new IOException("it has an XML tag of more than 1 MiB");
            }
            return count;
          }
        };
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty("jdk.xml.maxElementDepth", 100);
    // With no DTD the only entities are &amp; and its kind, which newer JDKs count against these
    // limits.
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    try {
      xml = factory.createXMLStreamReader(source);
    } catch (XMLStreamException e) {
      source.close();
      throw failure(e);
    }
  }

  /** Returns how many elements are open, counting the one that has just started. */
  int depth() {
    return depth;
  }

  /**
   * Goes to the start of the next element at any depth below {@code outer}, which is a {@link
   * #depth}, or 0 for the whole file. Returns false at the end of that outer element.
   */
  boolean next(int outer) throws IOException {
    while (depth >= outer && xml.getEventType() != XMLStreamConstants.END_DOCUMENT) {
      if (advance() == XMLStreamConstants.START_ELEMENT) {
        return true;
      }
    }
    return false;
  }

  String name() {
    return xml.getLocalName();
  }

  /**
   * Returns an attribute of the element that has just started; empty if it has none of that name.
   */
  String attribute(String name) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), "");
  }

  /** Reads the rest of the element that has just started, and returns the text in it. */
  String text() throws IOException {
    StringBuilder text = new StringBuilder();
    appendText(text);
    return unescaped(text.toString());
  }

  /**
   * Reads the rest of a string's element, and joins its runs. It leaves out the readings in kana
   * that Japanese Excel stores beside typed text.
   */
  String richText() throws IOException {
    StringBuilder text = new StringBuilder();
    for (int outer = depth; next(outer); ) {
      if (name().equals("t")) {
        appendText(text);
      } else if (name().equals("rPh")) {
        appendText(new StringBuilder());
      }
    }
    return unescaped(text.toString());
  }

  @Override
  public void close() throws IOException {
    source.close();
  }

  private void appendText(StringBuilder text) throws IOException {
    for (int own = depth; depth >= own; ) {
      int event = advance();
      if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        if (text.length() + xml.getTextLength() > MAX_TEXT_CHARS) {
          throw new IOException("a cell has more than 100,000 characters");
        }
        text.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
      }
    }
  }

  private int advance() throws IOException {
    tokenChars = 0;
    int event;
    try {
      event = xml.next();
    } catch (XMLStreamException e) {
      throw failure(e);
    }
    if (event == XMLStreamConstants.START_ELEMENT) {
      depth++;
    } else if (event == XMLStreamConstants.END_ELEMENT) {
      depth--;
    }
    return event;
  }

  private static String unescaped(String text) {
    return text.contains("_x")
        ? ESCAPE
            .matcher(text)
            .replaceAll(
                found ->
                    Matcher.quoteReplacement(
                        String.valueOf((char) Integer.parseInt(found.group(1), 16))))
        : text;
  }

  /**
   * Decodes UTF-8 or UTF-16, the two that a workbook may have, and refuses a DTD, which it may not.
   */
  private static Reader decoded(InputStream bytes) throws IOException {
    PushbackInputStream in = new PushbackInputStream(bytes, 3);
    byte[] start = in.readNBytes(3);
    String mark = HexFormat.of().formatHex(start);
    if (!mark.equals("efbbbf")) {
      in.unread(start);
    }
    Charset charset =
        mark.startsWith("fffe") || mark.startsWith("feff")
            ? StandardCharsets.UTF_16
            : StandardCharsets.UTF_8;
    BufferedReader text = new BufferedReader(new InputStreamReader(in, charset.newDecoder()));
    char[] prolog = new char[1024];
    text.mark(prolog.length);
    if (new String(prolog, 0, Math.max(0, text.read(prolog))).contains("<!DOCTYPE")) {
      throw new IOException("its XML has a DTD");
    }
    text.reset();
    return text;
  }

  private static IOException failure(XMLStreamException e) {
    return e.getNestedException() instanceof IOException cause
        ? cause
        : new IOException("its XML is not well-formed", e);
  }
}
