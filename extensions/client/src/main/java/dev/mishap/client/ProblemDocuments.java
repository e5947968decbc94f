package dev.mishap.client;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Parses a body into the members of a problem. It goes by the text, as gateways and older services
 * send any content type. Of a document that is cut or broken, the members before that are kept.
 */
final class ProblemDocuments {
  private static final int DEEPEST = 32;
  private static final String XML_NAMESPACE = "urn:ietf:rfc:7807";
  private static final ObjectMapper JSON =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(DEEPEST).build())
                  .build())
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

  /** Mishap's answer to a caller that prefers text, as RestTemplate does for a String. */
  private static final Pattern TEXT =
      Pattern.compile(
          "\\d{3} (?<title>.*+)\n(?:(?!  |Code: |Reference: )(?<detail>.*+)\n)?"
              + "(?<errors>(?:  .*+\n){0,201}+)(?:Code: (?<code>.*+)\n)?Reference: .*+\n",
          Pattern.UNIX_LINES);

  private ProblemDocuments() {}

  static Map<String, @Nullable Object> parse(String body) {
    Map<String, @Nullable Object> members = new LinkedHashMap<>();
    String text = body.stripLeading();
    try {
      if (text.startsWith("{")) {
        json(text, members);
      } else if (text.startsWith("<") && text.contains(XML_NAMESPACE)) {
        xml(text, members);
      } else {
        text(text, members);
      }
    } catch (IOException | XMLStreamException | RuntimeException broken) {
      // The exception still has the status, the headers and the body's text.
    }
    return members;
  }

  private static void json(String text, Map<String, @Nullable Object> members) throws IOException {
    try (JsonParser parser = JSON.createParser(text)) {
      parser.nextToken();
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        String name = parser.currentName();
        parser.nextToken();
        members.put(name, JSON.readValue(parser, Object.class));
      }
    }
  }

  private static void xml(String text, Map<String, @Nullable Object> members)
      throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    XMLStreamReader xml = factory.createXMLStreamReader(new StringReader(text));
    xml.nextTag();
    if (XML_NAMESPACE.equals(xml.getNamespaceURI())) {
      element(xml, members, 1);
    }
  }

  /** Reads to the element's end. In RFC 9457's XML, the items of a list are named "i". */
  private static Object element(XMLStreamReader xml, Map<String, @Nullable Object> map, int depth)
      throws XMLStreamException {
    if (depth > DEEPEST) {
      throw new XMLStreamException("Nested too deeply");
    }
    StringBuilder text = new StringBuilder();
    List<Object> items = new ArrayList<>();
    while (xml.next() != XMLStreamConstants.END_ELEMENT) {
      if (xml.isStartElement()) {
        String name = xml.getLocalName();
        Object child = element(xml, new LinkedHashMap<>(), depth + 1);
        if (name.equals("i")) {
          items.add(child);
        } else {
          map.put(name, child);
        }
      } else if (xml.isCharacters()) {
        text.append(xml.getText());
      }
    }
    return !map.isEmpty() ? map : !items.isEmpty() ? items : text.toString();
  }

  private static void text(String text, Map<String, @Nullable Object> members) {
    Matcher form = TEXT.matcher(text);
    if (form.matches()) {
      List.of("title", "detail", "code").forEach(name -> members.put(name, form.group(name)));
      members.put(
          "errors",
          form.group("errors")
              .lines()
              .map(line -> line.substring(2).split(": ", 2))
              .map(parts -> Map.of("field", parts[0], "message", parts[parts.length - 1]))
              .toList());
    }
  }
}
