package dev.kindred.sparql.input;

import dev.kindred.formats.text.Decoding;
import dev.kindred.formats.text.Fault;
import dev.kindred.formats.text.StrictText;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.KindredException;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.TermCheck;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.IllegalFormatCodePointException;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.apache.jena.atlas.io.PeekReader;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.RiotParseException;
import org.apache.jena.riot.lang.LangNQuads;
import org.apache.jena.riot.lang.LangNTriples;
import org.apache.jena.riot.lang.LangTriG;
import org.apache.jena.riot.lang.LangTurtle;
import org.apache.jena.riot.system.ErrorHandler;
import org.apache.jena.riot.system.StreamRDFBase;
import org.apache.jena.riot.tokens.Tokenizer;
import org.apache.jena.riot.tokens.TokenizerText;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;

/// Reads a document, or parts of one, with Jena's parsers. What is wrong is thrown as a [Fault].
final class JenaParser extends StreamRDFBase implements ErrorHandler {
  private final Document document;
  private final QuadOutput output;
  private final BiConsumer<Warnings.Topic, Fault> warnings;
  private final NodeMaker nodes;

  /// The statements of the current line, which count only if the whole line is well formed.
  private final List<Quad> held = new ArrayList<>();

  private DeclaredPrefixes prefixes = new DeclaredPrefixes();
  private long charactersInToken;
  private boolean mayDeclare = true;

  JenaParser(Document document, QuadOutput output, BiConsumer<Warnings.Topic, Fault> warnings) {
    this(document, output, warnings, document.anonymousLabels(0));
  }

  JenaParser(
      Document document,
      QuadOutput output,
      BiConsumer<Warnings.Topic, Fault> warnings,
      Supplier<String> anonymous) {
    JenaTerms.awaitJena();
    this.document = document;
    this.output = output;
    this.warnings = warnings;
    this.nodes = new NodeMaker(document, this, warnings, anonymous);
  }

  void parseLine(byte[] text, int start, int end) {
    held.clear();
    StringWriter line = new StringWriter();
    try {
      new StrictText(
              new ByteArrayInputStream(text, start, end - start), end - start, (_, _, _) -> {})
          .transferTo(line);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    List<Term> dumped = document.unchecked() ? DumpLine.parse(document, line.toString()) : null;
    if (dumped != null) {
      emit(dumped, false);
      return;
    }
    Tokenizer tokens =
        limited(TokenizerText.create().fromString(line.toString()).errorHandler(this).build());
    // Making a parser reads the first token.
    guarded(
        () ->
            (document.format() == RdfFormat.NQUADS
                    ? new LangNQuads(tokens, nodes, this)
                    : new LangNTriples(tokens, nodes, this))
                .parse());
    held.forEach(this::emit);
  }

  /// Reads a document that is not line-based, and returns the prefixes that it declares.
  DeclaredPrefixes parse(InputStream input) throws IOException {
    return parseText(document.format() == RdfFormat.RDFXML ? input : Decoding.toUtf8(input));
  }

  /// Reads on in Turtle or TriG, from the start of a statement. The text has one line of its own
  /// before that, and `declared` takes its prefixes if it is the rest of the document.
  void resume(TurtleScope scope, InputStream text, @Nullable DeclaredPrefixes declared) {
    scope.prefixes().forEach(nodes.getPrefixMap()::add);
    nodes.setBaseIRI(scope.base());
    nodes.setLine(2);
    mayDeclare = declared != null;
    prefixes = declared == null ? prefixes : declared;
    DeclaredPrefixes _ = parseText(text);
  }

  private DeclaredPrefixes parseText(InputStream bytes) {
    guarded(
        () -> {
          switch (document.format()) {
            case TURTLE -> new LangTurtle(tokens(bytes), nodes, this).parse();
            case TRIG -> new LangTriG(tokens(bytes), nodes, this).parse();
            case RDFXML -> RdfXml.parse(bytes, document, nodes, this);
            case JSONLD -> JsonLd.parse(bytes, document, nodes, this);
            case NTRIPLES, NQUADS ->
                throw new IllegalArgumentException("Lines are read by LineReader");
          }
        });
    return prefixes;
  }

  private void guarded(Runnable parser) {
    try {
      parser.run();
    } catch (Fault | KindredException | UncheckedIOException e) {
      throw e;
    } catch (RiotParseException e) {
      throw new Fault(e.getLine(), e.getCol(), e.getOriginalMessage());
    } catch (IllegalFormatCodePointException _) {
      // Jena's own message fails, because it quotes the character that is missing.
      throw new Fault(nodes.line(), 0, "the text ends in the middle of a term");
    } catch (RuntimeException e) {
      throw new Fault(nodes.line(), 0, Objects.toString(e.getMessage(), e.toString()));
    }
  }

  private Tokenizer tokens(InputStream input) {
    int limit = document.options().maxTermBytes();
    StrictText text =
        new StrictText(
            input,
            1 << 13,
            (_, line, _) -> {
              // Escapes and the tokenizer's own buffer can make a term seem longer than it is.
              if (++charactersInToken > 8L * limit + (1 << 20)) {
                throw Fault.termTooLong(limit).atLine(line);
              }
            },
            document.options().lenient());
    Reader source = document.options().lenient() ? new MalformedTermFilter(text, nodes) : text;
    return limited(
        TokenizerText.create().source(PeekReader.make(source, 1 << 13)).errorHandler(this).build());
  }

  private Tokenizer limited(Tokenizer tokens) {
    return new NestingTokenizer(
        tokens, document.options().maxNesting(), () -> charactersInToken = 0);
  }

  @Override
  public void prefix(String prefix, String namespace) {
    requireMayDeclare();
    if (!nodes.isStandIn(namespace)) {
      prefixes.declare(prefix, namespace);
    }
  }

  @Override
  public void base(String base) {
    requireMayDeclare();
  }

  /// Other threads have read on without this directive. Jena takes `BAſE` for one, which Turtle
  /// does not.
  private void requireMayDeclare() {
    if (!mayDeclare) {
      throw new Fault(nodes.line(), 0, "a directive here or soon after is not spelt in ASCII");
    }
  }

  /// Counts a part of a JSON-LD document that no quad stands for.
  void dropped(Fault part) {
    warnings.accept(Warnings.Topic.DROPPED, part);
  }

  @Override
  public void triple(Triple triple) {
    quad(Quad.create(Quad.defaultGraphNodeGenerated, triple));
  }

  @Override
  public void quad(Quad quad) {
    if (document.format().isLineBased()) {
      held.add(quad);
      return;
    }
    try {
      emit(quad);
    } catch (Fault fault) {
      if (!document.options().lenient()) {
        throw fault.atLine(nodes.line());
      }
      warnings.accept(Warnings.Topic.SKIPPED, fault.atLine(nodes.line()));
    }
  }

  @SuppressWarnings("ReferenceEquality") // A graph that is really called so is a named graph.
  private void emit(Quad quad) {
    Node graph = quad.getGraph();
    boolean named =
        graph != null && graph != Quad.defaultGraphNodeGenerated && graph != Quad.defaultGraphIRI;
    Term subject = term(quad.getSubject());
    Term predicate = term(quad.getPredicate());
    Term object = term(quad.getObject());
    emit(
        named
            ? List.of(subject, predicate, object, term(graph))
            : List.of(subject, predicate, object),
        true);
  }

  private Term term(Node node) {
    Term term = JenaTerms.toTerm(node);
    nodes.requireNoStandIn(term);
    return term;
  }

  private void emit(List<Term> terms, boolean checked) {
    boolean named = terms.size() > 3;
    try {
      output.subject.set(terms.get(0));
      output.predicate.set(terms.get(1));
      output.object.set(terms.get(2));
      TermBuffer graph = named ? output.graph.set(terms.get(3)) : null;
      if (checked) {
        TermCheck.requireWellFormed(output.subject, output.predicate, output.object, graph);
      }
    } catch (TermCheck.RefusedException e) {
      throw Fault.of(e);
    }
    if (!output.emit(named)) {
      warnings.accept(
          Warnings.Topic.ILL_TYPED, new Fault(nodes.line(), 0, output.object.toTerm().toString()));
    }
  }

  @Override
  public void warning(String message, long line, long column) {
    // The tokenizer remarks on characters that the checks here either accept or refuse themselves.
    if (document.format() == RdfFormat.RDFXML) {
      warnings.accept(Warnings.Topic.OTHER, new Fault(line, column, message));
    }
  }

  @Override
  public void error(String message, long line, long column) {
    fatal(message, line, column);
  }

  @Override
  public void fatal(String message, long line, long column) {
    throw new Fault(line, column, message);
  }
}
