package dev.kindred.sparql.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.formats.text.Fault;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermCheck;
import java.util.HexFormat;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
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

  /// The scheme of a stand-in for a malformed term starts so. What is wrong follows, in hex.
  private final String standIn;

  private boolean madeStandIn;
  private String base;
  private long line;

  /// @param anonymous gives the label of each blank node that is written without one
  NodeMaker(
      Document document,
      ErrorHandler errors,
      BiConsumer<Warnings.Topic, Fault> warnings,
      Supplier<String> anonymous) {
    super(
        new Labels(document, anonymous),
        errors,
        IRIxResolver.create().noBase().allowRelative(true).build(),
        PrefixMapFactory.create(),
        RIOT.getContext(),
        false,
        true);
    this.document = document;
    this.warnings = warnings;
    this.base = document.base();
    this.standIn = "malformed-" + document.blankPrefix() + "-";
  }

  /// The line of the latest statement.
  long line() {
    return line;
  }

  void setLine(long current) {
    line = current;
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
    return resolve(base, iri, atLine, column);
  }

  String resolve(String against, String iri, long atLine, long column) {
    if (TermCheck.forbiddenCharacter(iri) >= 0) {
      return malformed(TermCheck.malformedIri(iri).reason(), atLine, column);
    }
    if (TermCheck.hasScheme(iri)) {
      return iri;
    }
    if (document.format().isLineBased()) {
      warnings.accept(Warnings.Topic.RELATIVE_IRI, new Fault(atLine, column, "<" + iri + ">"));
    }
    try {
      return resolveRelative(against, iri);
    } catch (IRIParseException e) {
      return malformed(
          "cannot resolve <" + iri + "> against <" + against + ">: " + e.getMessage(),
          atLine,
          column);
    }
  }

  static String resolveRelative(String against, String iri) {
    return RFC3986.create(against).resolve(RFC3986.create(iri)).str();
  }

  /// Throws for a malformed term. A lenient read of a whole document must go on, and so gets a
  /// stand-in, by which [#requireNoStandIn] later knows each statement that has the term.
  String malformed(String cause, long atLine, long column) {
    if (!document.options().lenient() || document.format().isLineBased()) {
      throw new Fault(atLine, column, cause);
    }
    madeStandIn = true;
    return standIn + HexFormat.of().formatHex(cause.getBytes(UTF_8)) + ":/";
  }

  boolean isStandIn(String iri) {
    return iri.startsWith(standIn);
  }

  void requireNoStandIn(Term term) {
    String text = madeStandIn ? term.toString() : "";
    int start = text.indexOf(standIn);
    if (start >= 0) {
      byte[] cause =
          HexFormat.of().parseHex(text, start + standIn.length(), text.indexOf(':', start));
      throw new Fault(0, 0, new String(cause, UTF_8));
    }
  }

  @Override
  public Node createLangLiteral(String text, String tag, long atLine, long column) {
    return TermCheck.isLanguage(tag)
        ? NodeFactory.createLiteralLang(text, tag)
        : NodeFactory.createLiteralString(
            malformed(TermCheck.malformedLanguage(tag).reason(), atLine, column));
  }

  @Override
  public Node createLangDirLiteral(
      String text, String tag, String direction, long atLine, long column) {
    return createLangLiteral(text, tag + "--" + direction, atLine, column);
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
    private final Document document;
    private final Supplier<String> anonymous;

    Labels(Document document, Supplier<String> anonymous) {
      this.anonymous = anonymous;
      this.document = document;
    }

    @Override
    public Node createBlankNode() {
      return NodeFactory.createBlankNode(anonymous.get());
    }

    @Override
    public Node createBlankNode(String label) {
      return NodeFactory.createBlankNode(document.blankLabel(label));
    }

    @Override
    public Node createURI(String iri) {
      return NodeFactory.createURI(iri);
    }
  }
}
