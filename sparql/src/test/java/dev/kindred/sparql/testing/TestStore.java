package dev.kindred.sparql.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.QueryRequest;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.SparqlQuery;
import dev.kindred.sparql.input.RdfFormat;
import dev.kindred.sparql.input.RdfReader;
import dev.kindred.sparql.input.ReadOptions;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.store.BulkLoad;
import dev.kindred.store.LoadOptions;
import dev.kindred.store.QuadSink;
import dev.kindred.store.Store;
import dev.kindred.store.StoreOptions;
import dev.kindred.store.file.Disk;
import dev.kindred.store.graph.Dictionary;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.io.file.PathUtils;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.ResultSetMgr;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.exec.RowSet;

/// A store in a temporary folder.
public final class TestStore implements AutoCloseable {
  private final Path folder;
  private Database database;

  public TestStore() {
    try {
      folder =
          Files.createTempDirectory(Files.createDirectories(Path.of("target", "stores")), "store");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    database = open(StoreOptions.defaults().deltaQuads());
  }

  /// A store of some TriG, in which `:` and `xsd:` are declared.
  public static TestStore of(String trig) {
    return of(trig, 1000);
  }

  public static TestStore of(String trig, int maxKinds) {
    TestStore store = new TestStore();
    byte[] bytes = (Oracle.PREFIXES + trig).getBytes(UTF_8);
    store.load(
        maxKinds,
        sinks ->
            new RdfReader(ReadOptions.defaults(), sinks)
                .read(new ByteArrayInputStream(bytes), "data", RdfFormat.TRIG));
    return store;
  }

  public void load(int maxKinds, Consumer<Supplier<QuadSink>> filler) {
    try (BulkLoad load =
        database.store().beginLoad(LoadOptions.defaults().withMaxKinds(maxKinds).withSync(false))) {
      filler.accept(load::newSink);
      load.commit();
    }
  }

  public void load(Path file, ReadOptions options) {
    load(1000, sinks -> new RdfReader(options, sinks).read(List.of(file)));
  }

  public Database database() {
    return database;
  }

  /// Closes the store and opens it again, with a delta of some size.
  public void reopen(long deltaQuads) {
    database.close();
    database = open(deltaQuads);
  }

  private Database open(long deltaQuads) {
    return Database.open(
        Store.openOrCreate(
            folder,
            new StoreOptions(
                deltaQuads, StoreOptions.defaults().rebuilding(), new UnsyncedDisk(Disk.local()))));
  }

  public void update(String text) {
    sparql().update(QueryRequest.of(Oracle.PREFIXES + text), new QueryControl());
  }

  /// Whether a SELECT has too many rows to compare.
  public boolean isLarge(String query) {
    return rows("SELECT (COUNT(*) > 5000 AS ?large) { "
            + query.replaceAll(" FROM (NAMED )?\\S+", "")
            + " }")
        .getFirst()
        .contains("true");
  }

  public Sparql sparql() {
    return new Sparql(database, SparqlOptions.DEFAULTS);
  }

  public SparqlQuery prepare(String query) {
    return sparql().prepare(Oracle.PREFIXES + query);
  }

  public static byte[] run(SparqlQuery query, ResultFormat format) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    query.run(format, new QueryControl(), bytes);
    return bytes.toByteArray();
  }

  /// A SELECT's rows, sorted unless `ordered`, as [Oracle#rows] writes them.
  public static List<String> rows(SparqlQuery query, boolean ordered) {
    InputStream json = new ByteArrayInputStream(run(query, ResultFormat.JSON));
    return Oracle.rows(RowSet.adapt(ResultSetMgr.read(json, ResultSetLang.RS_JSON)), ordered);
  }

  public List<String> rows(String query) {
    return rows(prepare(query), false);
  }

  /// All the quads, read through a query.
  public DatasetGraph quads() {
    DatasetGraph all = DatasetGraphFactory.create();
    SparqlQuery query =
        prepare("SELECT ?s ?p ?o ?g { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }");
    database.run(
        query.statement(),
        new QueryControl(),
        rows -> {
          for (int row = 0; row < rows.size(); row++) {
            Node[] nodes = new Node[4];
            for (int column = 0; column < nodes.length; column++) {
              long id = rows.column(column)[row];
              nodes[column] =
                  id == Dictionary.NONE
                      ? Quad.defaultGraphIRI
                      : JenaTerms.toNode(rows.decode(column, id).toTerm());
            }
            assertThat(
                    all.contains(nodes[3], nodes[0], nodes[1], nodes[2]) || rows.repeats(row) > 1)
                .as("a quad comes twice")
                .isFalse();
            all.add(nodes[3], nodes[0], nodes[1], nodes[2]);
          }
        });
    return all;
  }

  @Override
  public void close() {
    database.close();
    try {
      PathUtils.deleteDirectory(folder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
