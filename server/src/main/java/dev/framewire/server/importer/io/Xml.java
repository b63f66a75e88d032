package dev.framewire.server.importer.io;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Text;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Walks the start tags of an XML file. It reads no DTD, and so no entity and no other file. */
public final class Xml {
  private static final int MAX_DEPTH = 100;

  private final XMLStreamReader reader;
  private final String file;
  private final Budget budget;
  private int events;
  private int depth;

  public Xml(ByteBuffer bytes, String file, Budget budget) {
    this.file = file;
    this.budget = budget;
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    ByteBuffer text = Encodings.narrow(bytes, budget);
    // As Latin-1 any bytes can be read, and text() decodes each value on its own.
    InputStream in = Channels.newInputStream(new BufferChannel(text));
    try {
      reader =
          factory.createXMLStreamReader(new InputStreamReader(in, StandardCharsets.ISO_8859_1));
    } catch (XMLStreamException | RuntimeException e) {
      throw malformed(e);
    }
  }

  /** Moves to the next start tag; false at the end. */
  public boolean next() {
    int event;
    do {
      budget.poll(++events);
      try {
        event = reader.hasNext() ? reader.next() : XMLStreamConstants.END_DOCUMENT;
      } catch (XMLStreamException | RuntimeException e) {
        throw malformed(e);
      }
      depth += event == XMLStreamConstants.START_ELEMENT ? 1 : 0;
      depth -= event == XMLStreamConstants.END_ELEMENT ? 1 : 0;
    } while (event != XMLStreamConstants.START_ELEMENT && event != XMLStreamConstants.END_DOCUMENT);
    if (depth > MAX_DEPTH) {
      throw BadModel.expected(place(), "tags " + depth + " deep", "at most " + MAX_DEPTH);
    }
    return event == XMLStreamConstants.START_ELEMENT;
  }

  /** The tag's name without its prefix. */
  public String name() {
    return reader.getLocalName();
  }

  public String namespace(String prefix) {
    return String.valueOf(reader.getNamespaceURI(prefix));
  }

  /** An attribute in any namespace; empty if absent. */
  public String text(String attribute) {
    String value = reader.getAttributeValue(null, attribute);
    if (value == null) {
      return "";
    }
    boolean bytes = value.chars().allMatch(c -> c < 256);
    return bytes ? Encodings.decode(value.getBytes(StandardCharsets.ISO_8859_1)) : value;
  }

  public double number(String attribute) {
    return number(attribute, reader.getAttributeValue(null, attribute));
  }

  /** An attribute's list of numbers. */
  public double[] numbers(String attribute) {
    String text = text(attribute).trim();
    return text.isEmpty()
        ? new double[0]
        : Arrays.stream(text.split("\\s+")).mapToDouble(word -> number(attribute, word)).toArray();
  }

  private double number(String attribute, @Nullable String word) {
    try {
      return JavaDoubleParser.parseDouble(word == null ? "" : word);
    } catch (NumberFormatException e) {
      throw wrong(attribute, "a number");
    }
  }

  /** A whole number from 0, or the default if the attribute is absent. */
  public int index(String attribute, int otherwise) {
    String value = reader.getAttributeValue(null, attribute);
    double number = value == null || value.isEmpty() ? otherwise : number(attribute, value);
    if (number != (int) number || (number < 0 && number != otherwise)) {
      throw wrong(attribute, "a whole number from 0");
    }
    return (int) number;
  }

  public Failure wrong(String attribute, String expected) {
    return BadModel.expected(place() + ", " + attribute, Text.quote(text(attribute)), expected);
  }

  private String place() {
    return Text.quote(file) + ", line " + reader.getLocation().getLineNumber();
  }

  private Failure malformed(Exception cause) {
    String line =
        cause instanceof XMLStreamException e && e.getLocation() != null
            ? " at line " + e.getLocation().getLineNumber()
            : "";
    return BadModel.because("the XML of " + Text.quote(file) + " is truncated or malformed" + line);
  }
}
