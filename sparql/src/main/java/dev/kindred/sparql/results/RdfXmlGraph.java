package dev.kindred.sparql.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.KindredException;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import org.apache.jena.util.SplitIRI;
import org.jspecify.annotations.Nullable;

/// Writes RDF/XML, with one description for each triple.
final class RdfXmlGraph implements GraphWriter {
  private final ByteOutput output;

  RdfXmlGraph(ByteOutput output) {
    this.output = output;
    output.write(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF xmlns:rdf=\""
            + Vocabulary.RDF
            + "\">\n");
  }

  @Override
  public void add(
      TermBuffer subject, TermBuffer predicate, TermBuffer object, @Nullable TermBuffer graph) {
    String iri = ((Term.Iri) predicate.toTerm()).value();
    int split = SplitIRI.splitXML(iri);
    if (split == iri.length()) {
      throw new KindredException(
          "RDF/XML cannot write the predicate <"
              + iri
              + ">, which does not end in an XML name. Ask for another format");
    }
    if (object.tag() == TermBuffer.TRIPLE
        || (object.toTerm() instanceof Term.Literal literal && literal.language().contains("--"))) {
      throw new KindredException(
          "Writing triple terms and text directions as RDF/XML is not supported. Ask for another format");
    }
    output.write("<rdf:Description");
    resource(subject, "about");
    output.write("><p:" + iri.substring(split) + " xmlns:p=\"");
    byte[] namespace = iri.substring(0, split).getBytes(UTF_8);
    Escaping.XML.write(namespace, 0, namespace.length, output);
    output.write('"');
    if (object.tag() <= TermBuffer.IRI) {
      resource(object, "resource");
      output.write("/>");
    } else {
      TermSyntax.xmlAttributes(object, "rdf:datatype", output);
      output.write('>');
      TermSyntax.text(object, Escaping.XML, output);
      output.write("</p:" + iri.substring(split) + ">");
    }
    output.write("</rdf:Description>\n");
    output.endRow();
  }

  private void resource(TermBuffer term, String attribute) {
    // A label may start with a digit, and an XML name may not.
    output.write(term.tag() == TermBuffer.IRI ? " rdf:" + attribute + "=\"" : " rdf:nodeID=\"_");
    TermSyntax.text(term, Escaping.XML, output);
    output.write('"');
  }

  @Override
  public void finish() {
    output.write("</rdf:RDF>\n");
  }
}
