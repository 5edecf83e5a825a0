package dev.kindred.sparql.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.function.BiConsumer;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.irix.IRIxResolver;
import org.apache.jena.rfc3986.IRIParseException;
import org.apache.jena.rfc3986.RFC3986;
import org.apache.jena.riot.RIOT;
import org.apache.jena.riot.system.ErrorHandler;
import org.apache.jena.riot.system.FactoryRDFStd;
import org.apache.jena.riot.system.ParserProfileStd;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.sparql.core.Quad;

/// Makes the nodes of one document for Jena's parsers, by the rules that the fast path has too: an
/// absolute IRI is kept as written, and a blank node's label is tied to its document.
final class NodeMaker extends ParserProfileStd {
  private final Document document;
  private final BiConsumer<Warnings.Topic, Fault> warnings;
  private String base;
  private long line;

  NodeMaker(Document document, ErrorHandler errors, BiConsumer<Warnings.Topic, Fault> warnings) {
    super(
        new Labels(document.blankPrefix()),
        errors,
        IRIxResolver.create().noBase().allowRelative(true).build(),
        PrefixMapFactory.create(),
        RIOT.getContext(),
        false,
        true);
    this.document = document;
    this.warnings = warnings;
    this.base = document.base();
  }

  /// The line of the latest statement.
  long line() {
    return line;
  }

  @Override
  public String getBaseURI() {
    return base;
  }

  @Override
  public void setBaseIRI(String iri) {
    base = iri;
  }

  @Override
  public String resolveIRI(String iri, long atLine, long column) {
    int forbidden = Iris.forbiddenCharacter(iri);
    if (forbidden >= 0) {
      if (document.options().lenient() && !document.format().isLineBased()) {
        // The statement is still whole, so it alone can be skipped when it is emitted.
        return iri;
      }
      throw malformed(iri, atLine, column);
    }
    if (Iris.hasScheme(iri)) {
      return iri;
    }
    if (document.format().isLineBased()) {
      warnings.accept(Warnings.Topic.RELATIVE_IRI, new Fault(atLine, column, "<" + iri + ">"));
    }
    try {
      return RFC3986.create(base).resolve(RFC3986.create(iri)).str();
    } catch (IRIParseException e) {
      throw new Fault(
          atLine, column, "cannot resolve <" + iri + "> against <" + base + ">: " + e.getMessage());
    }
  }

  static Fault malformed(String iri, long line, long column) {
    int character = Iris.forbiddenCharacter(iri);
    String name =
        character == ' '
            ? "a space"
            : character < ' ' ? "a control character" : "'" + (char) character + "'";
    return new Fault(
        line, column, "the IRI <" + iri + "> has " + (character < 0 ? "no scheme" : name));
  }

  @Override
  public Node createURI(String iri, long atLine, long column) {
    return NodeFactory.createURI(resolveIRI(iri, atLine, column));
  }

  @Override
  public Triple createTriple(Node subject, Node predicate, Node object, long atLine, long column) {
    line = atLine;
    return super.createTriple(subject, predicate, object, atLine, column);
  }

  @Override
  public Quad createQuad(
      Node graph, Node subject, Node predicate, Node object, long atLine, long column) {
    line = atLine;
    return super.createQuad(graph, subject, predicate, object, atLine, column);
  }

  private static final class Labels extends FactoryRDFStd {
    private final String prefix;
    private long anonymous;

    Labels(String prefix) {
      this.prefix = prefix;
    }

    @Override
    public Node createBlankNode() {
      return NodeFactory.createBlankNode(prefix + "-" + anonymous++);
    }

    @Override
    public Node createBlankNode(String label) {
      boolean plain =
          label
              .chars()
              .allMatch(
                  each ->
                      each < 0x80
                          && (Character.isLetterOrDigit(each) || each == '_' || each == '-'));
      return NodeFactory.createBlankNode(
          prefix + (plain ? "_" + label : "-x" + HexFormat.of().formatHex(label.getBytes(UTF_8))));
    }
  }
}
