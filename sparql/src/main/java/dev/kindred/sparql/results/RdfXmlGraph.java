package dev.kindred.sparql.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.formats.output.ByteOutput;
import dev.kindred.store.KindredException;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import org.apache.jena.util.XML10Char;
import org.jspecify.annotations.Nullable;

/// Writes RDF/XML, with one description for each triple.
final class RdfXmlGraph implements GraphWriter {
  private static final String XMLNS = XMLConstants.XMLNS_ATTRIBUTE_NS_URI;

  /// The names in RDF's namespace that a reader takes for syntax, and not for a predicate.
  private static final Set<String> SYNTAX =
      Stream.of(
              "RDF ID Description about aboutEach aboutEachPrefix annotation annotationNodeID bagID datatype li nodeID parseType resource version"
                  .split(" "))
          .map(name -> Vocabulary.RDF + name)
          .collect(Collectors.toUnmodifiableSet());

  private final ByteOutput output;
  private final Abbreviations prefixes;

  RdfXmlGraph(ByteOutput output, Map<String, String> declared) {
    this.output = output;
    Map<String, String> all = new HashMap<>(declared);
    all.put("rdf", Vocabulary.RDF);
    this.prefixes = new Abbreviations(all, RdfXmlGraph::fits);
    output.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF");
    prefixes.declared().forEach(this::declare);
    output.write(">\n");
  }

  private static boolean fits(String prefix, String namespace) {
    return (prefix.isEmpty() || XML10Char.isValidNCName(prefix))
        && !prefix.toLowerCase(Locale.ROOT).startsWith("xml")
        && !namespace.equals(XMLNS)
        && !namespace.equals(XMLConstants.XML_NS_URI);
  }

  private void declare(String prefix, String namespace) {
    output.write(prefix.isEmpty() ? " xmlns=\"" : " xmlns:" + prefix + "=\"");
    byte[] bytes = namespace.getBytes(UTF_8);
    Escaping.XML.write(bytes, 0, bytes.length, output);
    output.write('"');
  }

  /// Where the longest XML name starts that an IRI ends in.
  private static int nameStart(String iri) {
    int start = iri.length();
    while (start > 1 && XML10Char.isNCName(iri.charAt(start - 1))) {
      start--;
    }
    while (start < iri.length() && !XML10Char.isNCNameStart(iri.charAt(start))) {
      start++;
    }
    return start;
  }

  @Override
  public void add(
      TermBuffer subject, TermBuffer predicate, TermBuffer object, @Nullable TermBuffer graph) {
    String iri = ((Term.Iri) predicate.toTerm()).value();
    String namespace = iri.substring(0, nameStart(iri));
    if (namespace.equals(iri) || namespace.equals(XMLNS) || SYNTAX.contains(iri)) {
      throw new KindredException(
          "RDF/XML cannot write the predicate <"
              + iri
              + (namespace.equals(iri)
                  ? ">, which does not end in an XML name"
                  : ">, which is part of its syntax")
              + ". Ask for another format");
    }

    if (object.tag() == TermBuffer.TRIPLE
        || (object.toTerm() instanceof Term.Literal literal && literal.language().contains("--"))) {
      throw new KindredException(
          "Writing triple terms and text directions as RDF/XML is not supported. Ask for another format");
    }
    output.write("<rdf:Description");
    resource(subject, "about");
    String prefix = prefixes.prefixOf(namespace);
    String element =
        (prefix == null ? "p:" : prefix.isEmpty() ? "" : prefix + ":")
            + iri.substring(namespace.length());
    output.write("><" + element);
    if (prefix == null) {
      declare("p", namespace);
    }

    if (object.tag() <= TermBuffer.IRI) {
      resource(object, "resource");
      output.write("/>");
    } else {
      TermSyntax.xmlAttributes(object, "rdf:datatype", output);
      output.write('>');
      TermSyntax.text(object, Escaping.XML, output);
      output.write("</" + element + ">");
    }
    output.write("</rdf:Description>\n");
    output.endRow();
  }

  private void resource(TermBuffer term, String attribute) {
    // A label may start with a digit, and an XML name may not.
    output.write(term.tag() == TermBuffer.IRI ? " rdf:" + attribute + "=\"" : " rdf:nodeID=\"_");
    if (term.tag() == TermBuffer.IRI) {
      TermSyntax.text(term, Escaping.XML, output);
    } else {
      TermSyntax.label(term, output);
    }
    output.write('"');
  }

  @Override
  public void finish() {
    output.write("</rdf:RDF>\n");
  }
}
