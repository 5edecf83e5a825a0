package dev.kindred.sparql.embedded;

import static dev.kindred.sparql.embedded.Subject.PREFIXES;
import static dev.kindred.sparql.embedded.Subject.quad;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.sparql.jena.JenaQuads;
import dev.kindred.store.BulkLoad;
import dev.kindred.store.KindredException;
import dev.kindred.store.LoadOptions;
import dev.kindred.store.Store;
import dev.kindred.store.Transaction;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.TxnType;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.ModelFactory;
import org.apache.jena.rdf.model.Statement;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.JenaTransactionException;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.update.UpdateAction;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// What TDB2 has no counterpart of: calls outside a transaction, and closing.
class LifeCycleTest {
  private static final String GOOD = "<urn:x:n> <urn:x:n> <urn:x:n> .\n";
  private static final String INSERT = PREFIXES + "INSERT DATA { :n :n :n } ; ";
  private static final String ENDLESS =
      "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?o ?p . ?q ?r ?s }";

  @TempDir Path folder;

  private static InputStream bytes(String text) {
    return new ByteArrayInputStream(text.getBytes(UTF_8));
  }

  /// Calls that add one statement, and then fail if they are told to.
  private Map<String, BiConsumer<Dataset, Boolean>> compoundCalls() {
    Function<Boolean, String> update = fails -> INSERT + (fails ? "CLEAR GRAPH :none" : "");
    Function<Boolean, String> triples = fails -> GOOD + (fails ? "<urn:x:o>" : "");
    Function<Boolean, List<Statement>> statements =
        fails -> {
          Model model = ModelFactory.createDefaultModel();
          Statement good = model.asStatement(quad("n").asTriple());
          return fails
              ? List.of(good, model.createStatement(RDF.nil, RDF.value, "\ud800"))
              : List.of(good);
        };
    Map<String, BiConsumer<Dataset, Boolean>> calls = new HashMap<>();
    calls.put("update", (to, fails) -> UpdateAction.parseExecute(update.apply(fails), to));
    calls.put(
        "update of a model",
        (to, fails) -> UpdateAction.parseExecute(update.apply(fails), to.getDefaultModel()));
    calls.put(
        "update of a wrapper",
        (to, fails) ->
            UpdateAction.parseExecute(
                update.apply(fails), new DatasetGraphWrapper(to.asDatasetGraph())));
    calls.put(
        "streamed update",
        (to, fails) ->
            UpdateAction.parseExecute(null, to.asDatasetGraph(), bytes(update.apply(fails))));
    calls.put(
        "streamed syntax error",
        (to, fails) ->
            UpdateAction.parseExecute(
                null, to.asDatasetGraph(), bytes(INSERT + (fails ? "CLEAR ALL ; oops" : ""))));
    calls.put("read", (to, fails) -> RDFDataMgr.read(to, bytes(triples.apply(fails)), Lang.NQUADS));
    calls.put(
        "read into a model",
        (to, fails) ->
            to.getNamedModel("urn:x:g").read(bytes(triples.apply(fails)), null, "N-TRIPLES"));
    calls.put(
        "read with prefixes",
        (to, fails) ->
            RDFParser.fromString(PREFIXES + triples.apply(fails), Lang.TURTLE)
                .canonicalValues(true)
                .parse(to));
    calls.put(
        "RDF/XML",
        (to, fails) ->
            to.getDefaultModel()
                .read(
                    bytes(
                        "<r:RDF xmlns:r='"
                            + RDF.uri
                            + "'><r:Bag r:about='urn:x:n'/>"
                            + (fails ? "<" : "</r:RDF>")),
                    "urn:x:"));
    calls.put("add a list", (to, fails) -> to.getDefaultModel().add(statements.apply(fails)));
    calls.put(
        "add a model",
        (to, fails) ->
            to.getDefaultModel()
                .add(ModelFactory.createDefaultModel().add(statements.apply(fails))));
    calls.put(
        "replace a model",
        (to, fails) ->
            to.replaceNamedModel(
                "urn:x:g", ModelFactory.createDefaultModel().add(statements.apply(fails))));
    return calls;
  }

  @Test
  void aCompoundCallOutsideATransactionIsAllOrNothing() {
    Dataset dataset = Kindred.open(folder);
    DatasetGraph quads = dataset.asDatasetGraph();
    compoundCalls()
        .forEach(
            (name, call) -> {
              quads.clear();
              quads.prefixes().clear();
              quads.add(Quad.create(Subject.node("g"), quad("old").asTriple()));
              List<String> before = Subject.lines(quads.find());
              assertThatThrownBy(() -> call.accept(dataset, true), name)
                  .isInstanceOf(RuntimeException.class);
              assertThat(dataset.isInTransaction()).as(name).isFalse();
              assertThat(Subject.lines(quads.find())).as(name).isEqualTo(before);
              assertThat(quads.prefixes().getMapping()).as(name).isEmpty();
              call.accept(dataset, false);
              assertThat(dataset.isInTransaction()).as(name).isFalse();
              assertThat(quads.contains(null, Subject.node("n"), null, null)).as(name).isTrue();
            });
    dataset.close();
  }

  @Test
  void everySpellingOfAFolderSharesOneStoreUntilTheLastIsClosed() throws IOException {
    Path real = folder.resolve("store");
    Dataset first = Kindred.open(real);
    List<Dataset> others =
        Stream.of(
                real.resolve("../store/."),
                Files.createSymbolicLink(folder.resolve("link"), real),
                Path.of("").toAbsolutePath().relativize(real))
            .map(Kindred::open)
            .toList();
    first.getDefaultModel().setNsPrefix("kept", "urn:x:");
    first.begin(TxnType.WRITE);
    first.asDatasetGraph().add(quad("aborted"));
    first.close();
    first.close();
    long count = 0;
    for (Dataset other : others) {
      try (Store rival = Store.open(real)) {
        assertThatThrownBy(rival::claim).isInstanceOf(KindredException.class);
      }
      other.asDatasetGraph().add(quad("n" + count));
      assertThat(others.getLast().getDefaultModel().size()).isEqualTo(++count);
      other.close();
    }
    try (Store next = Store.open(real)) {
      next.claim();
    }
    Dataset again = Kindred.open(real);
    assertThat(again.getDefaultModel().size()).isEqualTo(3);
    assertThat(again.getPrefixMapping().getNsPrefixMap()).isEqualTo(Map.of("kept", "urn:x:"));
    again.close();
  }

  @Test
  void openingAgainShowsWhatAnotherWriterHasCommitted() {
    Dataset first = Kindred.open(folder);
    try (Store rival = Store.open(folder);
        Transaction transaction = rival.begin()) {
      new JenaQuads().write(quad("n"), transaction::add);
      transaction.commit();
    }
    Dataset second = Kindred.open(folder);
    assertThat(second.asDatasetGraph().contains(quad("n"))).isTrue();
    first.close();
    second.close();
  }

  @Test
  void aRealGraphWithTheNameOfTheUnionCanBeDropped() {
    try (Store store = Store.openOrCreate(folder);
        BulkLoad load = store.beginLoad(LoadOptions.defaults())) {
      new JenaQuads().write(Quad.create(Quad.unionGraph, quad("n").asTriple()), load.newSink());
      load.commit();
    }
    Dataset dataset = Kindred.open(folder);
    assertThat(dataset.isEmpty()).isFalse();
    UpdateAction.parseExecute("DROP ALL", dataset);
    assertThat(dataset.isEmpty()).isTrue();
    dataset.close();
  }

  private static RowSet started(Subject subject) {
    RowSet rows = subject.query(ENDLESS).select();
    rows.next();
    return rows;
  }

  @Test
  void openExecutionsEndWithTheirTransactionOrTheirDataset() {
    Subject subject = Subject.kindred(folder);
    for (Runnable ending :
        List.<Runnable>of(subject.dataset::commit, subject.dataset::abort, subject::close)) {
      subject.dataset.begin(TxnType.WRITE);
      Set<RowChannel> running = ((StoreDataset) subject.quads).running();
      List<RowSet> open = IntStream.range(0, 5).mapToObj(_ -> started(subject)).toList();
      assertThat(running).hasSize(5);
      ending.run();
      assertThat(running).isEmpty();
      open.forEach(
          rows -> assertThatThrownBy(rows::hasNext).isInstanceOf(JenaTransactionException.class));
    }
  }

  @Test
  void anExecutionThatIsDroppedOutsideATransactionIsStopped() throws InterruptedException {
    try (Subject subject = Subject.kindred(folder)) {
      Set<RowChannel> running = ((StoreDataset) subject.quads).running();
      RowSet kept = started(subject);
      started(subject);
      for (int wait = 0; wait < 200 && running.size() > 1; wait++) {
        System.gc();
        Thread.sleep(50);
      }
      assertThat(running).hasSize(1);
      assertThat(kept.stream().limit(10_000).count()).isEqualTo(10_000);
    }
  }
}
