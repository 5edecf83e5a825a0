package dev.kindred.sparql.testing;

import java.util.List;
import java.util.stream.Stream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.ARQ;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.UpdateExec;

/// Jena over a [Materialisation], made afresh after each change. Axioms count from any graph, and
/// triples follow within the graph, or the merge of graphs, that a pattern is matched in.
public final class InferenceOracle {
  private final DatasetGraph stated;
  private final boolean owl;
  private final boolean union;
  private Materialisation rules;
  private DatasetGraph closed;

  /// @param union whether the default graph is the merge of all graphs
  public InferenceOracle(String trig, boolean owl, boolean union) {
    this.stated = Oracle.parse(RandomOntology.PREFIXES + trig);
    this.owl = owl;
    this.union = union;
    materialise();
  }

  private void materialise() {
    rules = new Materialisation(stated, owl);
    closed =
        DatasetGraphFactory.create(
            rules.of(
                union ? stated.stream().map(Quad::asTriple) : stated.getDefaultGraph().stream()));
    stated
        .listGraphNodes()
        .forEachRemaining(name -> closed.addGraph(name, rules.of(stated.getGraph(name).stream())));
  }

  /// Runs an update that infers nothing.
  public void update(String text) {
    UpdateExec.dataset(stated).update(Oracle.PREFIXES + RandomOntology.PREFIXES + text).execute();
    materialise();
  }

  /// Deletes and inserts in the default graph, for each match of a pattern with inference.
  public void modify(String deleted, String inserted, String where) {
    Graph gone = construct(deleted, where);
    Graph added = construct(inserted, where);
    gone.stream().forEach(stated.getDefaultGraph()::delete);
    added.stream().forEach(stated.getDefaultGraph()::add);
    materialise();
  }

  private Graph construct(String template, String where) {
    try (QueryExec execution =
        QueryExec.dataset(closed)
            .query(Oracle.PREFIXES + "CONSTRUCT { " + template + " } { " + where + " }")
            .set(ARQ.optimization, false)
            .set(ARQ.stageGenerator, Oracle.AS_WRITTEN)
            .build()) {
      return execution.construct();
    }
  }

  /// The rows of one of [RandomOntology#query]. Where they are not those `found`, the slow
  /// [ReferenceOracle] has the last word.
  public List<String> rows(String query, List<String> from, List<String> found) {
    DatasetGraph data = dataset(from);
    String text = text(query, List.of());
    List<String> rows = unlabelled(Oracle.rows(data, text, false));
    return rows.equals(found) ? rows : unlabelled(ReferenceOracle.rows(data, text));
  }

  /// The number of a group's matches, or `most` if there are more.
  public int matches(String group, List<String> from, int most) {
    String count = "SELECT (COUNT(*) AS ?n) { SELECT * " + group + " LIMIT " + most + " }";
    return Integer.parseInt(Oracle.rows(dataset(from), text(count, List.of()), false).getFirst());
  }

  private DatasetGraph dataset(List<String> from) {
    Stream<Node> merged = from.stream().map(name -> NodeFactory.createURI("urn:x" + name));
    return from.isEmpty()
        ? closed
        : DatasetGraphFactory.create(
            rules.of(
                merged
                    .filter(stated::containsGraph)
                    .flatMap(name -> stated.getGraph(name).stream())));
  }

  /// The rows of a query on the axioms of all graphs, with the hierarchies closed.
  public List<String> schemaRows(String query) {
    return unlabelled(
        Oracle.rows(DatasetGraphFactory.wrap(rules.schema()), text(query, List.of()), false));
  }

  /// One of [RandomOntology#query], with its prefixes and its FROM.
  public static String text(String query, List<String> from) {
    return RandomOntology.PREFIXES
        + query.replace("%s", from.isEmpty() ? "" : "FROM " + String.join(" FROM ", from));
  }

  /// Sorted rows without the labels of blank nodes, which each store chooses for itself.
  public static List<String> unlabelled(List<String> rows) {
    return rows.stream().map(row -> row.replaceAll("_:\\S+", "[]")).sorted().toList();
  }
}
