package dev.kindred.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.cypher.ResultWriter;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.formats.output.ByteOutput;
import dev.kindred.sparql.QueryRequest;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.embedded.Kindred;
import dev.kindred.sparql.input.RdfFormat;
import dev.kindred.sparql.input.RdfReader;
import dev.kindred.sparql.input.ReadOptions;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.store.BulkLoad;
import dev.kindred.store.KindredException;
import dev.kindred.store.LoadOptions;
import dev.kindred.store.QuadSink;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Store;
import dev.kindred.store.graph.QuadScan;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.TermCheck;
import dev.kindred.store.term.Vocabulary;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.query.Dataset;
import org.apache.jena.shared.AddDeniedException;
import org.apache.jena.sparql.core.Quad;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/// Random quads, many of them malformed, are offered to each way in. All ways must take the same
/// ones, and `load` must read those back from `dump` in each format, whatever the prefixes are.
class RoundTripPropertyTest {
  private static final int QUADS = Integer.getInteger("kindred.quads", 200);
  private static final List<String> STARTS =
      List.of(
          "http://e/",
          "http://e/a#",
          "http://e/a",
          "urn:",
          "urn:x:",
          "ex:",
          "ex://",
          "http://[::1]/",
          "http://www.w3.org/2000/xmlns/",
          Vocabulary.RDF,
          Vocabulary.XSD);
  private static final List<String> IRI_PARTS =
      List.of(
          "a",
          "B",
          "a",
          "1",
          "li",
          "type",
          "string",
          "langString",
          "-",
          ".",
          "_",
          "/../",
          "//",
          ":",
          "#",
          "?",
          "%",
          "%20",
          "&",
          "'",
          "[",
          "~",
          "é",
          "×",
          "·",
          "\u0085",
          "\u2028",
          "\uA66E",
          "😀");
  private static final List<String> BAD_IRI_PARTS =
      List.of(" ", "{", ">", "\\", "\n", "\uFFFD", "\uFFFF");
  private static final List<String> TEXT_PARTS =
      List.of(
          "a", "01", " ", "\n", "\r", "\t", "\"", "'", "\\", "<b>", "&", "]]>", "@id", "@x", "%",
          "#", "é", "😀", "\uFFFD", "\uA66E", "\u0085", "\u0001");
  private static final List<String> TAGS =
      List.of(
          "en",
          "en-US",
          "a",
          "x-foo",
          "en-US-US",
          "zh-Hant-TW",
          "en-a",
          "ar--rtl",
          "en_US",
          "toolongtag",
          "1",
          "a b",
          "a\"\n\\");
  private static final List<String> NAMES =
      List.of(
          "", "ex", "urn", "http", "rdf", "p", "xml", "a.b", "a.", "_x", "1", "a b", "é", "true",
          "GRAPH");

  @TempDir Path folder;
  private final Random random = new Random(Long.getLong("kindred.seed", 1));
  private int stores;

  @Test
  void everyWayInTakesTheSameQuads() {
    Path embedded = newStore();
    Dataset dataset = Kindred.open(embedded);
    List<List<Term>> taken = new ArrayList<>();
    try (OpenStore updated = open(newStore())) {
      for (List<Term> quad : quads()) {
        boolean accepted = isWellFormed(quad);
        String triple =
            quad.stream().limit(3).map(ResultFormat::toNTriples).collect(Collectors.joining(" "));
        String graph = quad.size() == 3 ? "" : ResultFormat.toNTriples(quad.get(3));
        String block = graph.isEmpty() ? triple + " ." : "GRAPH " + graph + " { " + triple + " }";
        assertThat(
                List.of(
                    takes(() -> read(triple + " " + graph + " .", RdfFormat.NQUADS)),
                    takes(() -> read(block, RdfFormat.TRIG)),
                    takes(
                        () ->
                            updated
                                .sparql()
                                .update(
                                    QueryRequest.of("INSERT DATA { " + block + " }"),
                                    new QueryControl())),
                    takes(() -> dataset.asDatasetGraph().add(toJena(quad)))))
            .as(block)
            .containsOnly(accepted);
        if (accepted) {
          taken.add(quad);
        }
      }
      Term iri = new Term.Iri("urn:a");
      Term tooLong = Term.Literal.string("x".repeat(TermCheck.DEFAULT_MAX_TERM_BYTES + 1));
      assertThatThrownBy(() -> dataset.asDatasetGraph().add(toJena(List.of(iri, iri, tooLong))))
          .hasMessageContaining("longer than the limit");
      assertThat(taken).hasSizeBetween(QUADS / 3, QUADS * 9 / 10);
      assertThat(contents(updated.database().store())).isEqualTo(normal(taken));
    } finally {
      dataset.close();
    }
    assertThat(contents(embedded)).isEqualTo(normal(taken));
  }

  @ParameterizedTest
  @EnumSource(names = {"NQUADS", "TRIG", "JSONLD", "NTRIPLES", "TURTLE", "RDFXML"})
  void loadTakesBackWhatDumpWrites(ResultFormat format) {
    for (int round = 0; round < 2; round++) {
      List<List<Term>> quads =
          quads().stream()
              .map(quad -> format.writesQuads() ? quad : quad.subList(0, 3))
              .filter(quad -> isWellFormed(quad) && canWrite(format, quad))
              .toList();
      assertThat(quads).hasSizeGreaterThan(QUADS / 8);
      Map<String, String> prefixes = new HashMap<>();
      NAMES.stream()
          .limit(round == 0 ? 0 : NAMES.size())
          .forEach(
              name -> prefixes.put(name, random.nextInt(4) == 0 ? iri().value() : pick(STARTS)));
      assertComesBack(quads, prefixes, format);
    }
  }

  @Test
  void anUncheckedLoadTakesBackMalformedTermsToo() {
    assertComesBack(quads(), Map.of(), ResultFormat.NQUADS, "--unchecked");
  }

  @Test
  void whatCypherWritesComesBack() throws IOException {
    Path store = newStore();

    try (OpenStore opened = open(store)) {
      for (int statement = 0; statement < 40; statement++) {
        String name = "`" + iri().value().replace("\\", "") + "`";
        String value = text(TEXT_PARTS).replace("\\", "\\\\").replace("'", "\\'");
        boolean half = statement % 10 == 0;
        String text =
            "CREATE (:%1$s {%1$s: '%2$s'})-[:%1$s {list: ['%2$s']}]->()"
                .formatted(name, half ? "\\uD800" : value);
        boolean taken =
            takes(
                () ->
                    opened
                        .cypher(null)
                        .prepare(text)
                        .run(
                            Map.of(),
                            new QueryControl(),
                            new ResultWriter(
                                ResultWriter.Format.JSON, OutputStream.nullOutputStream(), true)));
        assertThat(taken).as(text).isNotEqualTo(half);
      }
    }
    Path csv =
        Files.writeString(
            folder.resolve("nodes.csv"), ":ID,:LABEL,http://e/a|b\na b,urn:{x},long text");
    run("import", store.toString(), "--nodes=" + csv);
    assertThat(
            CommandsTest.run(
                    "", "import", newStore().toString(), "--nodes=" + csv, "--max-term-size=8")
                .err())
        .contains("nodes.csv, line 2", "--max-term-size");
    assertThat(contents(reload(store, ResultFormat.NQUADS)))
        .hasSizeGreaterThan(100)
        .isEqualTo(contents(store));
  }

  private void assertComesBack(
      List<List<Term>> quads, Map<String, String> prefixes, ResultFormat format, String... flags) {
    Path original = newStore();
    try (Store store = Store.openOrCreate(original);
        BulkLoad load = store.beginLoad(LoadOptions.defaults().withSync(false))) {
      QuadSink sink = load.newSink();
      quads.forEach(quad -> give(quad, sink));
      prefixes.forEach(load::setPrefix);
      load.commit();
    }
    assertThat(contents(reload(original, format, flags))).isEqualTo(normal(quads));
  }

  private Path reload(Path store, ResultFormat format, String... flags) {
    String file = store + "." + format.shortName();
    Path copy = newStore();
    run("dump", store.toString(), "--output", file);
    String said =
        run(
            Stream.concat(Stream.of("load", copy.toString(), file), Stream.of(flags))
                .toArray(String[]::new));
    assertThat(said).doesNotContain("left out", "skipped");
    return copy;
  }

  private static String run(String... arguments) {
    CommandsTest.Outcome outcome = CommandsTest.run("", arguments);
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return outcome.err();
  }

  /// Whether a format has a syntax for a quad. If not, its writer must say so.
  private static boolean canWrite(ResultFormat format, List<Term> quad) {
    try {
      give(quad, format.graphWriter(Map.of(), new ByteOutput(OutputStream.nullOutputStream())));
      return true;
    } catch (KindredException e) {
      assertThat(format).isIn(ResultFormat.RDFXML, ResultFormat.JSONLD);
      assertThat(e).hasMessageEndingWith("Ask for another format");
      return false;
    }
  }

  private List<List<Term>> quads() {
    List<List<Term>> quads = new ArrayList<>();
    for (int index = 0; index < QUADS; index++) {
      Term subject =
          random.nextInt(8) == 0 ? new Term.BlankNode(text(TEXT_PARTS) + "." + index) : iri();
      quads.add(
          random.nextInt(4) == 0
              ? List.of(subject, iri(), object(), graph())
              : List.of(subject, iri(), object()));
    }
    return quads;
  }

  private Term graph() {
    return random.nextInt(20) == 0 ? new Term.Iri(TermCheck.UNION_GRAPH) : iri();
  }

  private Term object() {
    return switch (random.nextInt(9)) {
      case 0, 1 -> iri();
      case 2, 3 -> Term.Literal.string(text(TEXT_PARTS));
      case 4, 5 -> Term.Literal.tagged(text(TEXT_PARTS), pick(TAGS));
      case 6, 7 -> Term.Literal.typed(text(TEXT_PARTS), iri().value());
      default -> new Term.TripleTerm(random.nextInt(5) == 0 ? Term.TRUE : iri(), iri(), object());
    };
  }

  private Term.Iri iri() {
    return new Term.Iri(
        pick(STARTS) + text(IRI_PARTS) + (random.nextInt(20) == 0 ? pick(BAD_IRI_PARTS) : ""));
  }

  private String text(List<String> parts) {
    return Stream.generate(() -> pick(parts))
        .limit(random.nextInt(4))
        .collect(Collectors.joining());
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static boolean isWellFormed(List<Term> quad) {
    return takes(() -> give(quad, TermCheck::requireWellFormed));
  }

  private static boolean takes(Runnable way) {
    try {
      way.run();
      return true;
    } catch (KindredException | AddDeniedException _) {
      return false;
    }
  }

  private static void give(List<Term> quad, QuadSink sink) {
    List<TermBuffer> terms = quad.stream().map(term -> new TermBuffer().set(term)).toList();
    sink.add(terms.get(0), terms.get(1), terms.get(2), terms.size() == 3 ? null : terms.get(3));
  }

  private static Quad toJena(List<Term> quad) {
    List<Node> nodes = quad.stream().map(JenaTerms::toNode).toList();
    return Quad.create(
        nodes.size() == 3 ? Quad.defaultGraphIRI : nodes.get(3),
        nodes.get(0),
        nodes.get(1),
        nodes.get(2));
  }

  private static void read(String text, RdfFormat format) {
    new RdfReader(ReadOptions.defaults(), () -> (_, _, _, _) -> {})
        .read(new ByteArrayInputStream(text.getBytes(UTF_8)), "input", format);
  }

  private Path newStore() {
    return folder.resolve("store" + stores++);
  }

  private static OpenStore open(Path store) {
    return new OpenStore(
        new Sparql(Database.open(Store.openOrCreate(store)), SparqlOptions.DEFAULTS), null);
  }

  private static List<String> contents(Path folder) {
    try (Store store = Store.open(folder)) {
      return contents(store);
    }
  }

  private static List<String> contents(Store store) {
    List<List<Term>> quads = new ArrayList<>();
    try (Snapshot snapshot = store.snapshot()) {
      QuadScan.all(snapshot.graph())
          .writeTo(
              (subject, predicate, object, graph) ->
                  quads.add(
                      Stream.of(subject, predicate, object, graph)
                          .filter(Objects::nonNull)
                          .map(TermBuffer::toTerm)
                          .toList()));
    }
    return normal(quads);
  }

  /// The distinct quads in order. A blank node has only one quad here, and so needs no label.
  private static List<String> normal(List<List<Term>> quads) {
    return quads.stream()
        .distinct()
        .map(
            quad ->
                quad.stream()
                    .map(term -> term instanceof Term.BlankNode ? "[]" : term.toString())
                    .toList()
                    .toString())
        .sorted()
        .toList();
  }
}
