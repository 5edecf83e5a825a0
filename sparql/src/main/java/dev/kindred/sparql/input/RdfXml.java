package dev.kindred.sparql.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.formats.text.Decoding;
import dev.kindred.formats.text.Fault;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.Map;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.RIOT;
import org.apache.jena.riot.system.ParserProfile;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.jena.riot.system.StreamRDFBase;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.util.JenaXMLInput;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.ContentHandler;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.XMLReader;
import org.xml.sax.helpers.XMLFilterImpl;

/// Reads RDF/XML, refusing external entities by name where a parser would leave them out silently.
final class RdfXml extends XMLFilterImpl {
  /// The JDK's own limits refuse ordinary files that abbreviate IRIs as `&xsd;`.
  private static final Map<String, Integer> LIMITS =
      Map.of(
          "jdk.xml.entityExpansionLimit",
          20_000_000,
          "jdk.xml.entityReplacementLimit",
          20_000_000,
          "jdk.xml.totalEntitySizeLimit",
          200_000_000,
          "jdk.xml.maxGeneralEntitySizeLimit",
          0,
          "jdk.xml.elementAttributeLimit",
          10_000,
          "jdk.xml.maxXMLNameLimit",
          1 << 30,
          "jdk.xml.maxElementDepth",
          0);

  private final ReadOptions options;
  private final NodeMaker nodes;
  private final JenaParser output;
  private @Nullable Locator locator;
  private int depth;
  private long characters;

  private RdfXml(XMLReader parent, ReadOptions options, NodeMaker nodes, JenaParser output) {
    super(parent);
    this.nodes = nodes;
    this.output = output;
    this.options = options;
  }

  static void parse(InputStream bytes, Document document, NodeMaker nodes, JenaParser output) {
    try {
      PushbackInputStream input = new PushbackInputStream(bytes);
      int first = input.read();
      if (first < 0) {
        return;
      }
      input.unread(first);
      XMLReader reader = JenaXMLInput.createXMLReader();
      for (Map.Entry<String, Integer> limit : LIMITS.entrySet()) {
        reader.setProperty(limit.getKey(), limit.getValue().toString());
      }
      reader.setFeature("http://xml.org/sax/features/namespaces", true);
      reader.setFeature("http://xml.org/sax/features/namespace-prefixes", true);
      ContentHandler handler = jenaHandler(document.base(), nodes, output);
      reader.setProperty("http://xml.org/sax/properties/lexical-handler", handler);
      RdfXml filter = new RdfXml(reader, document.options(), nodes, output);
      filter.setContentHandler(handler);
      // Editors that save as UTF-16 leave the declaration as it was, so the mark counts for more.
      filter.parse(
          first == 0xFE || first == 0xFF
              ? new InputSource(new InputStreamReader(Decoding.toUtf8(input), UTF_8))
              : new InputSource(input));
    } catch (SAXParseException e) {
      throw new Fault(e.getLineNumber(), e.getColumnNumber(), e.getMessage());
    } catch (SAXException | ParserConfigurationException e) {
      throw new Fault(0, 0, e.getMessage());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /// Jena's handler. It is not public, and its public reader lets no one set up the XML parser or
  /// say how IRIs are resolved.
  private static ContentHandler jenaHandler(String base, NodeMaker nodes, JenaParser output) {
    StreamRDF triples =
        new StreamRDFBase() {
          @Override
          public void triple(Triple triple) {
            output.triple(triple);
          }
        };
    try {
      Class<?> type = Class.forName("org.apache.jena.riot.lang.rdfxml.rrx.ParserRRX_SAX");
      Constructor<?> constructor =
          type.getDeclaredConstructor(
              String.class, ParserProfile.class, StreamRDF.class, Context.class);
      constructor.setAccessible(true);
      Object handler = constructor.newInstance(null, nodes, triples, RIOT.getContext());
      Field currentBase = type.getDeclaredField("currentBase");
      currentBase.setAccessible(true);
      currentBase.set(handler, new DocumentIri(base, nodes));
      return (ContentHandler) handler;

    } catch (ReflectiveOperationException e) {
      throw new KindredException("RDF/XML cannot be read with this version of Jena", e);
    }
  }

  @Override
  public void setDocumentLocator(Locator given) {
    locator = given;
    super.setDocumentLocator(given);
  }

  /// Takes the root's prefixes alone, since those further in are often made up for one element.
  @Override
  public void startPrefixMapping(String prefix, String namespace) throws SAXException {
    if (depth == 0) {
      output.prefix(prefix, namespace);
    }
    super.startPrefixMapping(prefix, namespace);
  }

  @Override
  public void startElement(String uri, String localName, String name, Attributes attributes)
      throws SAXException {
    characters = 0;
    nodes.setLine(line());
    if (++depth > options.maxNesting()) {
      throw Fault.nestedTooDeeply(line(), 0, options.maxNesting());
    }
    super.startElement(uri, localName, name, attributes);
  }

  @Override
  public void endElement(String uri, String localName, String name) throws SAXException {
    depth--;
    characters = 0;
    super.endElement(uri, localName, name);
  }

  @Override
  public void characters(char[] text, int start, int length) throws SAXException {
    characters += length;
    if (characters > options.maxTermBytes() + (1L << 16)) {
      throw Fault.termTooLong(options.maxTermBytes()).atLine(line());
    }
    super.characters(text, start, length);
  }

  @Override
  public void skippedEntity(String name) {
    throw new Fault(line(), 0, "the entity &" + name + "; is external, and is never fetched");
  }

  @Override
  public void fatalError(SAXParseException e) throws SAXException {
    throw e;
  }

  private long line() {
    return locator == null ? 0 : locator.getLineNumber();
  }
}
