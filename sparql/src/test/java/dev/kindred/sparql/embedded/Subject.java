package dev.kindred.sparql.embedded;

import dev.kindred.sparql.testing.Oracle;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.dboe.base.file.Location;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.TxnType;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.QueryExecBuilder;
import org.apache.jena.sparql.exec.UpdateExec;
import org.apache.jena.tdb2.TDB2;
import org.apache.jena.tdb2.TDB2Factory;

/// A store under comparison, with the sample data and a few registered extensions, and the steps
/// that scenarios are made of. It knows nothing of which store it is.
final class Subject implements AutoCloseable {
  static final String PREFIXES =
      """
      PREFIX : <urn:x:> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
      PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
      PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
      PREFIX fn: <http://www.w3.org/2005/xpath-functions#>
      PREFIX list: <http://jena.apache.org/ARQ/list#> PREFIX apf: <http://jena.apache.org/ARQ/property#>
      PREFIX afn: <http://jena.apache.org/ARQ/function#>
      """;

  final Dataset dataset;
  final DatasetGraph quads;
  private final Supplier<Dataset> opener;

  private Subject(Supplier<Dataset> opener) {
    this.opener = opener;
    this.dataset = opener.get();
    this.quads = dataset.asDatasetGraph();
    SampleExtensions.register(dataset.getContext());
    DatasetGraph data =
        RDFParser.fromString(PREFIXES + resource("data.trig"), Lang.TRIG).toDatasetGraph();
    quads.executeWrite(() -> data.find().forEachRemaining(quads::add));
  }

  static Subject kindred(Path folder) {
    return new Subject(() -> Kindred.open(folder));
  }

  /// TDB2 runs the same code on memory as on a folder, and is much quicker to make.
  static Subject tdb2(Path folder) {
    return new Subject(() -> TDB2Factory.connectDataset(Location.mem(folder.toString())));
  }

  static String resource(String name) {
    try {
      return Files.readString(Path.of("src/test/resources/embedded", name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Node node(String name) {
    return NodeFactory.createURI("urn:x:" + name);
  }

  static Quad quad(String name) {
    return Quad.create(Quad.defaultGraphIRI, node(name), node(name), node(name));
  }

  /// What some code gives, or the class of what it throws. TDB2's own subclasses count as Jena's.
  static String outcome(Supplier<Object> code) {
    try {
      return String.valueOf(code.get());
    } catch (RuntimeException e) {
      Class<?> type = e.getClass();
      while (type.getName().matches("org\\.apache\\.jena\\.(dboe|tdb2)\\..*")) {
        type = type.getSuperclass();
      }
      return type.getSimpleName();
    }
  }

  static String attempt(Runnable code) {
    return outcome(
        () -> {
          code.run();
          return "done";
        });
  }

  Dataset openAgain() {
    return opener.get();
  }

  Model model() {
    return dataset.getDefaultModel();
  }

  Object reading(Supplier<Object> code) {
    return dataset.calculateRead(code);
  }

  Object writing(Supplier<Object> code) {
    return dataset.calculateWrite(code);
  }

  QueryExecBuilder query(String text) {
    return QueryExec.dataset(quads).query(PREFIXES + text);
  }

  /// Runs a query, or an update that is then aborted.
  String request(String line) {
    boolean union = line.startsWith("UNION ");
    String text = union ? line.substring("UNION ".length()) : line;
    dataset.getContext().set(TDB2.symUnionDefaultGraph, union);
    boolean reads = text.matches("(SELECT|ASK|CONSTRUCT|DESCRIBE|JSON|BASE) .*");
    dataset.begin(reads ? TxnType.READ : TxnType.WRITE);
    try {
      return outcome(
          () -> {
            if (reads) {
              return answer(query(text));
            }
            List<String> before = lines(quads.find());
            UpdateExec.dataset(quads).update(PREFIXES + text).execute();
            List<String> after = lines(quads.find());
            return "-" + without(before, after) + " +" + without(after, before);
          });
    } finally {
      dataset.abort();
      dataset.end();
    }
  }

  private static List<String> without(List<String> all, List<String> others) {
    List<String> rest = new ArrayList<>(all);
    others.forEach(rest::remove);
    return rest;
  }

  static String answer(QueryExecBuilder builder) {
    try (QueryExec execution = builder.build()) {
      return switch (execution.getQuery().queryType()) {
        case SELECT ->
            Oracle.rows(execution.select(), execution.getQuery().hasOrderBy()).stream()
                .map(row -> row.replaceAll("_:\\w+", "_"))
                .sorted(execution.getQuery().hasOrderBy() ? (_, _) -> 0 : Comparator.naturalOrder())
                .toList()
                .toString();
        case ASK -> String.valueOf(execution.ask());
        case CONSTRUCT -> lines(execution.constructDataset().find()).toString();
        case DESCRIBE -> lines(DatasetGraphFactory.wrap(execution.describe()).find()).toString();
        default -> execution.execJson().toString();
      };
    }
  }

  /// Quads as sorted text, without the labels of blank nodes.
  static List<String> lines(Iterator<Quad> found) {
    return Iter.asStream(found)
        .map(
            quad ->
                NodeFmtLib.str(quad).replaceAll("_:\\w+", "_").replaceAll("<urn:x(:[^>]*)>", "$1"))
        .sorted()
        .toList();
  }

  long count() {
    return dataset.calculateRead(() -> Iter.count(quads.find()));
  }

  @Override
  public void close() {
    dataset.close();
  }
}
