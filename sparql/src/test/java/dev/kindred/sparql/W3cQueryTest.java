package dev.kindred.sparql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.sparql.input.ReadOptions;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.sparql.testing.Manifest;
import dev.kindred.sparql.testing.Manifest.Item;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.TestStore;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.Query;
import org.apache.jena.query.ResultSet;
import org.apache.jena.query.ResultSetFactory;
import org.apache.jena.query.ResultSetRewindable;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.RDFNode;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.exec.RowSetStream;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.resultset.RDFInput;
import org.apache.jena.sparql.resultset.ResultsCompare;
import org.apache.jena.sparql.resultset.ResultsReader;
import org.apache.jena.sparql.resultset.SPARQLResult;
import org.apache.jena.sparql.util.IsoMatcher;
import org.apache.jena.sparql.vocabulary.ResultSetGraphVocab;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/// The W3C's query suites, through the loader, the engine and the result writers.
class W3cQueryTest {
  private static final Map<String, String> EXCEPTIONS =
      Map.of(
          "expression/not-not", "A tagged string has an effective boolean value, as in SPARQL 1.1");

  @TestFactory
  Stream<DynamicTest> sparql10() {
    return suite("sparql10/manifest.ttl");
  }

  @TestFactory
  Stream<DynamicTest> sparql11() {
    return Stream.of(
            "manifest-sparql11-query.ttl",
            "manifest-sparql11-results.ttl",
            "syntax-fed/manifest.ttl")
        .flatMap(name -> suite("sparql11/" + name));
  }

  @TestFactory
  Stream<DynamicTest> sparql12() {
    return suite("sparql12/manifest.ttl");
  }

  private static Stream<DynamicTest> suite(String manifest) {
    return Manifest.tests(
        "sparql/" + manifest, type -> !type.contains("Update"), EXCEPTIONS, W3cQueryTest::run);
  }

  private static void run(Item test) throws IOException {
    Item action = test.get("action");
    Path file = test.type().contains("Syntax") ? action.file() : action.get("query").file();
    String text = Files.readString(file);
    SparqlOptions options = SparqlOptions.DEFAULTS.withBase(file.toUri().toString());
    if (test.type().startsWith("Negative")) {
      assertThatThrownBy(() -> SparqlParser.parseQuery(text, options))
          .isInstanceOf(SyntaxException.class);
      return;
    }
    Query parsed = SparqlParser.parseQuery(text, options);
    if (test.type().startsWith("Positive")) {
      return;
    }
    try (TestStore store = new TestStore()) {
      action.all("data").forEach(data -> store.load(data.file(), ReadOptions.defaults()));
      Stream.of(
              action.all("graphData").stream().map(Item::text).toList(),
              parsed.getGraphURIs(),
              parsed.getNamedGraphURIs())
          .flatMap(List::stream)
          .distinct()
          .forEach(
              graph ->
                  store.load(
                      Path.of(URI.create(graph)),
                      ReadOptions.defaults().withSource(null, graph, graph)));
      SparqlQuery query = new Sparql(store.database(), options).prepare(text);
      Path result = test.get("result").file();
      if (query.form().givesGraph()) {
        compareGraphs(query, result);
      } else if (result.toString().endsWith(".csv")) {
        assertThat(csv(new String(TestStore.run(query, ResultFormat.CSV), UTF_8)))
            .isEqualTo(csv(Files.readString(result)));
      } else {
        compareRows(query, result, parsed.isOrdered(), parsed.isReduced());
      }
    }
  }

  private static void compareGraphs(SparqlQuery query, Path result) {
    String found = new String(TestStore.run(query, ResultFormat.TURTLE), UTF_8);
    assertThat(
            IsoMatcher.isomorphic(
                RDFParser.fromString(found, Lang.TURTLE).toGraph(),
                RDFDataMgr.loadGraph(result.toUri().toString())))
        .as(found)
        .isTrue();
  }

  /// Compares by term, but a computed number by its value and datatype: its form is not prescribed.
  static void compareRows(SparqlQuery query, Path result, boolean ordered, boolean reduced)
      throws IOException {
    String name = result.toString();
    ResultFormat format =
        name.endsWith(".srx")
            ? ResultFormat.XML
            : name.endsWith(".tsv") ? ResultFormat.TSV : ResultFormat.JSON;
    Lang syntax =
        format == ResultFormat.XML
            ? ResultSetLang.RS_XML
            : format == ResultFormat.TSV ? ResultSetLang.RS_TSV : ResultSetLang.RS_JSON;
    SPARQLResult found =
        ResultsReader.create()
            .lang(syntax)
            .build()
            .readAny(new ByteArrayInputStream(TestStore.run(query, format)));
    SPARQLResult expected =
        name.matches(".*\\.(ttl|rdf)")
            ? fromGraph(RDFDataMgr.loadModel(result.toUri().toString()))
            : ResultsReader.create()
                .lang(syntax)
                .build()
                .readAny(new ByteArrayInputStream(Files.readAllBytes(result)));
    if (expected.isBoolean()) {
      assertThat(found.getBooleanResult()).isEqualTo(expected.getBooleanResult());
      return;
    }
    boolean computes = computes(query.statement().query().plan()) || format == ResultFormat.TSV;
    ResultSetRewindable ours = normalize(found.getResultSet(), reduced, computes);
    ResultSetRewindable theirs = normalize(expected.getResultSet(), reduced, computes);
    boolean same =
        ordered
            ? ResultsCompare.equalsByTermAndOrder(ours, theirs)
            : ResultsCompare.equalsByTerm(ours, theirs);
    ours.reset();
    theirs.reset();
    assertThat(same)
        .as(
            () ->
                "ours "
                    + Oracle.rows(RowSet.adapt(ours), ordered)
                    + " expected "
                    + Oracle.rows(RowSet.adapt(theirs), ordered))
        .isTrue();
  }

  private static boolean computes(Plan plan) {
    return plan instanceof Plan.Extend
        || Plans.inputs(plan).stream().anyMatch(W3cQueryTest::computes);
  }

  private static ResultSetRewindable normalize(
      ResultSet results, boolean distinct, boolean byValue) {
    Collection<Binding> rows = distinct ? new LinkedHashSet<>() : new ArrayList<>();
    while (results.hasNext()) {
      BindingBuilder row = Binding.builder();
      results
          .nextBinding()
          .forEach((variable, node) -> row.add(variable, byValue ? canonical(node) : node));
      rows.add(row.build());
    }
    return ResultSetFactory.makeRewindable(
        RowSetStream.create(Var.varList(results.getResultVars()), rows.iterator()));
  }

  private static Node canonical(Node node) {
    NodeValue value = NodeValue.makeNode(node);
    if (!value.isNumber()) {
      return node;
    }
    String form =
        value.isDecimal()
            ? value.getDecimal().stripTrailingZeros().toPlainString()
            : Double.toString(value.getDouble());
    return NodeFactory.createLiteralDT(form, node.getLiteralDatatype());
  }

  private static SPARQLResult fromGraph(Model model) {
    List<RDFNode> answers = model.listObjectsOfProperty(ResultSetGraphVocab.p_boolean).toList();
    return answers.isEmpty()
        ? new SPARQLResult(RDFInput.fromRDF(model))
        : new SPARQLResult(answers.getFirst().asLiteral().getBoolean());
  }

  private static List<String> csv(String text) {
    return text.lines().map(line -> line.replaceAll("_:[^,]*", "_:blank")).toList();
  }
}
