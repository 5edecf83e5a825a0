package dev.kindred.sparql.embedded;

import static dev.kindred.sparql.embedded.Subject.PREFIXES;
import static dev.kindred.sparql.embedded.Subject.answer;
import static dev.kindred.sparql.embedded.Subject.attempt;
import static dev.kindred.sparql.embedded.Subject.lines;
import static dev.kindred.sparql.embedded.Subject.node;
import static dev.kindred.sparql.embedded.Subject.outcome;
import static dev.kindred.sparql.embedded.Subject.quad;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import dev.kindred.sparql.testing.Oracle;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.query.TxnType;
import org.apache.jena.rdf.listeners.StatementListener;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.ModelFactory;
import org.apache.jena.rdf.model.Property;
import org.apache.jena.rdf.model.RDFNode;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.rdf.model.Statement;
import org.apache.jena.rdfconnection.RDFConnection;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.RDFWriter;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Transactional;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.iterator.QueryIter;
import org.apache.jena.sparql.engine.iterator.QueryIterSingleton;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.QueryExecBuilder;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.exec.UpdateExec;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.function.FunctionRegistry;
import org.apache.jena.sparql.pfunction.PFuncSimple;
import org.apache.jena.sparql.pfunction.PropertyFunctionRegistry;
import org.apache.jena.sparql.service.ServiceExecutorRegistry;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.sparql.util.IterLib;
import org.apache.jena.sparql.util.NodeFactoryExtra;
import org.apache.jena.sparql.util.Symbol;
import org.apache.jena.tdb2.TDB2;
import org.apache.jena.update.UpdateAction;
import org.apache.jena.vocabulary.RDFS;

/// Programs against Jena's API. Each gives all that it has observed.
final class Scenarios {
  private static final String SLOW =
      "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?o ?p . ?q ?r ?s"
          + " FILTER(RAND() < 2) }";

  private final Map<String, Function<Subject, Object>> all = new LinkedHashMap<>();

  private Scenarios() {}

  static Map<String, Function<Subject, Object>> all() {
    Scenarios scenarios = new Scenarios();
    scenarios.transactions();
    scenarios.graphs();
    scenarios.prefixes();
    scenarios.executions();
    scenarios.extensions();
    return scenarios.all;
  }

  private void transactions() {
    for (TxnType type : TxnType.values()) {
      all.put(
          "a write in " + type,
          it -> {
            it.dataset.begin(type);
            return List.of(
                it.dataset.transactionMode(),
                attempt(() -> it.quads.add(quad("n"))),
                it.dataset.transactionMode(),
                it.dataset.transactionType(),
                attempt(it.dataset::commit),
                it.dataset.isInTransaction(),
                attempt(it.dataset::end),
                it.count());
          });
      all.put(
          "promotion of " + type,
          it -> {
            it.dataset.begin(type);
            return List.of(
                outcome(it.dataset::promote),
                it.dataset.transactionMode(),
                outcome(() -> it.dataset.promote(Transactional.Promote.READ_COMMITTED)),
                attempt(it.dataset::abort));
          });
      all.put(
          "ending " + type + " without a commit",
          it -> {
            it.dataset.begin(type);
            return List.of(
                attempt(() -> it.dataset.begin(type)),
                attempt(it.dataset::end),
                it.dataset.isInTransaction());
          });
      if (type != TxnType.WRITE) {
        all.put(
            "a write in " + type + " after another's commit",
            it -> {
              it.dataset.begin(type);
              CompletableFuture.runAsync(
                      () -> it.dataset.executeWrite(() -> it.quads.add(quad("o"))))
                  .join();
              return List.of(
                  it.quads.contains(quad("o")),
                  attempt(() -> it.quads.add(quad("n"))),
                  it.quads.contains(quad("o")),
                  attempt(it.dataset::commit),
                  it.count());
            });
      }
    }
    all.put(
        "transaction calls outside a transaction",
        it ->
            List.of(
                attempt(it.dataset::commit),
                attempt(it.dataset::abort),
                attempt(it.dataset::end),
                outcome(it.dataset::promote),
                outcome(it.dataset::transactionMode),
                outcome(it.dataset::transactionType),
                it.dataset.supportsTransactions(),
                it.dataset.supportsTransactionAbort()));
    all.put(
        "nested Txn calls, and an exception",
        it ->
            List.of(
                attempt(
                    () ->
                        it.dataset.executeWrite(
                            () -> {
                              it.dataset.executeWrite(() -> it.quads.add(quad("n")));
                              it.dataset.executeRead(() -> it.quads.add(quad("o")));
                              throw new IllegalArgumentException();
                            })),
                it.count()));
    all.put(
        "a model's transactions",
        it -> {
          Model model = it.model();
          model.executeInTxn(() -> model.getGraph().add(quad("n").asTriple()));
          model.begin();
          model.getGraph().add(quad("o").asTriple());
          model.abort();
          return it.count();
        });
    all.put(
        "the same folder opened twice",
        it -> {
          Dataset other = it.openAgain();
          other.executeWrite(() -> it.quads.add(quad("n")));
          it.dataset.executeWrite(() -> other.asDatasetGraph().add(quad("o")));
          other.getContext().setTrue(TDB2.symUnionDefaultGraph);
          other.close();
          other.close();
          return List.of(it.count(), it.reading(() -> answer(it.query("ASK { :a :in 1 }"))));
        });
    all.put(
        "a failed update leaves nothing",
        it ->
            List.of(
                attempt(
                        () ->
                            UpdateAction.parseExecute(
                                PREFIXES + "INSERT DATA { :n :n :n } ; CLEAR GRAPH :none",
                                it.dataset))
                    .equals("done"),
                it.count()));
    all.put(
        "a failed read leaves nothing",
        it ->
            List.of(
                attempt(
                        () ->
                            RDFDataMgr.read(
                                it.dataset,
                                new StringReader(PREFIXES + ":n :n :n . :o"),
                                null,
                                Lang.TURTLE))
                    .equals("done"),
                it.count(),
                it.reading(() -> it.quads.prefixes().size())));
    all.put(
        "an iterator after its transaction",
        it -> {
          Iterator<Quad> found = it.dataset.calculateRead(it.quads::find);
          return outcome(found::hasNext);
        });
    all.put(
        "results after their transaction",
        it -> {
          RowSet rows = it.dataset.calculateRead(() -> it.query("SELECT * { ?s ?p ?o }").select());
          return outcome(() -> rows.stream().count());
        });
    all.put(
        "calls outside a transaction",
        it ->
            List.of(
                attempt(() -> it.quads.add(quad("n"))),
                outcome(() -> it.quads.contains(quad("n")))));
    all.put(
        "a dataset after it is closed",
        it -> {
          it.dataset.close();
          return outcome(it::count);
        });
  }

  private void graphs() {
    all.put(
        "finding by Jena's graph names",
        it ->
            it.reading(
                () ->
                    Stream.of(
                            Quad.unionGraph,
                            Quad.defaultGraphIRI,
                            Quad.defaultGraphNodeGenerated,
                            Node.ANY,
                            null,
                            node("g1"),
                            node("none"))
                        .map(
                            name ->
                                List.of(
                                    lines(it.quads.find(name, node("a"), null, null)),
                                    lines(it.quads.findNG(name, null, node("shared"), null)),
                                    it.quads.stream(name, null, null, null).count(),
                                    it.quads.contains(name, null, null, null)))
                        .toList()));
    all.put(
        "models and their sizes",
        it ->
            it.reading(
                () ->
                    List.of(
                        Stream.of(
                                "urn:x:g1",
                                "urn:x:none",
                                "urn:x:a",
                                Quad.unionGraph.getURI(),
                                Quad.defaultGraphIRI.getURI())
                            .map(
                                name ->
                                    List.of(
                                        it.dataset.containsNamedModel(name),
                                        it.dataset.getNamedModel(name).size(),
                                        it.dataset.getNamedModel(name).isEmpty()))
                            .toList(),
                        it.dataset.getUnionModel().size(),
                        it.model().size(),
                        it.quads.size(),
                        it.dataset.isEmpty(),
                        Iter.asStream(it.dataset.listNames()).sorted().toList())));
    all.put(
        "the union setting leaves the default model alone",
        it -> {
          it.dataset.getContext().setTrue(TDB2.symUnionDefaultGraph);
          return it.reading(() -> it.model().size());
        });
    all.put(
        "writing to the union model",
        it ->
            it.writing(
                () -> {
                  Graph union = it.dataset.getUnionModel().getGraph();
                  return List.of(
                      attempt(() -> union.add(quad("n").asTriple())),
                      attempt(() -> union.delete(quad("n").asTriple())));
                }));
    all.put(
        "adding a quad to the union graph",
        it ->
            it.writing(
                () ->
                    attempt(
                        () -> it.quads.add(Quad.create(Quad.unionGraph, quad("n").asTriple())))));
    all.put(
        "adding, replacing and removing models",
        it ->
            it.writing(
                () -> {
                  Model model = RDFParser.fromString(PREFIXES + ":n :n :n", Lang.TURTLE).toModel();
                  it.dataset
                      .addNamedModel("urn:x:g1", model)
                      .replaceNamedModel("urn:x:g2", model)
                      .addNamedModel("urn:x:empty", ModelFactory.createDefaultModel())
                      .setDefaultModel(model);
                  List<String> changed = lines(it.quads.find());
                  it.dataset.removeNamedModel("urn:x:g1");
                  return List.of(
                      changed,
                      lines(it.quads.find()),
                      it.quads.size(),
                      new TreeMap<>(it.quads.prefixes().getMapping()));
                }));
    all.put(
        "deleting by pattern",
        it ->
            it.writing(
                () -> {
                  it.quads.deleteAny(null, null, node("shared"), null);
                  it.quads.deleteAny(Quad.defaultGraphIRI, node("b"), null, null);
                  it.quads.getGraph(node("g1")).remove(node("a"), Node.ANY, Node.ANY);
                  it.quads.getGraph(node("none")).clear();
                  return lines(it.quads.find());
                }));
    all.put(
        "removing by pattern from the default model",
        it ->
            it.writing(
                () -> {
                  it.model().removeAll(it.model().createResource("urn:x:a"), null, null);
                  return List.of(
                      it.model().size(), it.quads.contains(node("g1"), node("a"), null, null));
                }));
    all.put(
        "lists, containers and properties",
        it ->
            it.writing(
                () -> {
                  Model model = it.model();
                  Resource ada = model.getResource("urn:x:a");
                  Property age = model.getProperty("urn:x:age");
                  ada.getProperty(age).changeLiteralObject(37);
                  model.getSeq("urn:x:seq").add(1, "zero");
                  ada.addProperty(RDFS.label, "Ada", "en-GB")
                      .addProperty(RDFS.seeAlso, model.createList(ada, age));
                  return List.of(
                      ada.getProperty(model.getProperty("urn:x:list")).getList().asJavaList(),
                      ada.getProperty(age).getInt(),
                      model.listSubjectsWithProperty(age).toList().size(),
                      lines(it.quads.find()));
                }));
    all.put(
        "finding matches terms, not values",
        it ->
            it.reading(
                () ->
                    Stream.of("36", "36.0", "'36'^^xsd:int", "'36'")
                        .map(
                            value ->
                                it.quads.contains(
                                    null, null, null, NodeFactoryExtra.parseNode(value)))
                        .toList()));
    all.put(
        "the lexical form of a number",
        it ->
            it.writing(
                () -> {
                  it.quads.add(
                      Quad.defaultGraphIRI, node("n"), node("n"), NodeFactoryExtra.parseNode("01"));
                  return List.of(
                      it.quads
                          .find(null, node("n"), null, null)
                          .next()
                          .getObject()
                          .getLiteralLexicalForm(),
                      it.quads.contains(null, node("n"), null, NodeFactoryExtra.parseNode("1")));
                }));
    all.put(
        "blank nodes and triple terms keep their identity",
        it ->
            it.writing(
                () -> {
                  Node blank = NodeFactory.createBlankNode("a label");
                  Quad added =
                      Quad.create(
                          NodeFactory.createBlankNode(),
                          blank,
                          node("n"),
                          NodeFactory.createTripleTerm(blank, node("n"), blank));
                  it.quads.add(added);
                  return it.quads.find(null, blank, null, null).next().equals(added);
                }));
    all.put(
        "a statement that RDF does not allow",
        it ->
            it.writing(
                () ->
                    attempt(
                        () ->
                            it.quads.add(
                                Quad.defaultGraphIRI,
                                NodeFactory.createLiteralString("s"),
                                node("n"),
                                node("n")))));
    all.put(
        "listeners",
        it ->
            it.writing(
                () -> {
                  List<String> heard = new ArrayList<>();
                  it.model()
                      .register(
                          new StatementListener() {
                            @Override
                            public void addedStatement(Statement added) {
                              heard.add("+" + added);
                            }

                            @Override
                            public void removedStatement(Statement removed) {
                              heard.add("-" + removed);
                            }
                          });
                  it.model().getGraph().add(quad("n").asTriple());
                  it.model().removeAll(it.model().getResource("urn:x:n"), null, null);
                  it.quads.add(quad("o"));
                  it.quads.getGraph(node("g1")).add(quad("p").asTriple());
                  return heard;
                }));
    all.put(
        "inference over a model",
        it ->
            it.reading(
                () ->
                    ModelFactory.createRDFSModel(it.model())
                        .listStatements(it.model().getResource("urn:x:bag"), null, (RDFNode) null)
                        .toList()
                        .size()));
    all.put(
        "RDFConnection",
        it -> {
          try (RDFConnection connection = RDFConnection.connect(it.dataset)) {
            connection.put(
                "urn:x:g1", RDFParser.fromString(PREFIXES + ":n :n :n", Lang.TURTLE).toModel());
            connection.delete("urn:x:g2");
            return List.of(
                attempt(() -> connection.update(PREFIXES + "CLEAR DEFAULT ; CLEAR GRAPH :none")),
                connection.queryAsk(PREFIXES + "ASK { :bag rdfs:member :a }"),
                it.count(),
                it.reading(() -> connection.fetch("urn:x:g1").size()));
          }
        });
  }

  private void prefixes() {
    all.put(
        "prefixes are shared",
        it ->
            it.writing(
                () -> {
                  it.model().setNsPrefix("a", "urn:a:");
                  it.dataset.getNamedModel("urn:x:g1").setNsPrefix("", "urn:b:");
                  it.quads.prefixes().add("c", "urn:c:");
                  it.dataset.getPrefixMapping().setNsPrefix("d", "urn:d:").removeNsPrefix("c");
                  return List.of(
                      new TreeMap<>(it.dataset.getUnionModel().getNsPrefixMap()),
                      it.quads.prefixes().expand("a:x"),
                      it.model().shortForm("urn:d:x"),
                      it.quads.prefixes().abbreviate("urn:b:x"),
                      attempt(() -> it.model().setNsPrefix("1", "urn:e:")));
                }));
    all.put(
        "prefixes are transactional",
        it -> {
          it.dataset.executeWrite(() -> it.model().setNsPrefix("kept", "urn:a:"));
          it.dataset.begin(TxnType.WRITE);
          it.model().clearNsPrefixMap().setNsPrefix("undone", "urn:b:");
          Supplier<Object> seen = () -> new TreeMap<>(it.model().getNsPrefixMap());
          List<Object> during =
              List.of(seen.get(), CompletableFuture.supplyAsync(() -> it.reading(seen)).join());
          it.dataset.abort();
          return List.of(
              during,
              it.reading(seen),
              it.reading(() -> attempt(() -> it.model().setNsPrefix("n", "urn:n:"))));
        });
    all.put(
        "prefixes come from files, and go to results",
        it ->
            it.writing(
                () -> {
                  RDFDataMgr.read(
                      it.dataset,
                      new StringReader("PREFIX e: <urn:e:> e:a e:b e:c ."),
                      null,
                      Lang.TURTLE);
                  Graph made =
                      QueryExec.dataset(it.quads)
                          .query("CONSTRUCT WHERE { ?s <urn:e:b> ?o }")
                          .construct();
                  return RDFWriter.source(made).lang(Lang.TURTLE).asString();
                }));
    all.put(
        "prefixes outlast the data",
        it ->
            it.writing(
                () -> {
                  it.model().setNsPrefix("a", "urn:a:").removeAll();
                  int afterModel = it.quads.prefixes().size();
                  it.quads.clear();
                  return List.of(afterModel, it.quads.prefixes().size(), it.quads.isEmpty());
                }));
  }

  private void executions() {
    String inUnion = "ASK { :a :in 1 }";
    for (Symbol symbol : List.of(TDB2.symUnionDefaultGraph1, TDB2.symUnionDefaultGraph2)) {
      all.put(
          "the union by " + symbol.getSymbol(),
          it ->
              it.reading(
                  () -> {
                    List<String> answers =
                        new ArrayList<>(
                            List.of(
                                answer(it.query(inUnion)),
                                answer(it.query(inUnion).set(symbol, true))));
                    for (Context context : List.of(TDB2.getContext(), it.dataset.getContext())) {
                      context.set(symbol, "true");
                      try {
                        answers.add(answer(it.query(inUnion)));
                        answers.add(answer(it.query(inUnion).set(symbol, false)));
                      } finally {
                        context.remove(symbol);
                      }
                    }
                    return answers;
                  }));
    }
    all.put(
        "substitution",
        it ->
            it.reading(
                () ->
                    List.of(
                        answer(
                            it.query("SELECT ?s ?a { ?s :age ?a }").substitution("s", node("b"))),
                        answer(
                            it.query("SELECT ?o { GRAPH ?g { :a :in ?o } }")
                                .substitution("g", Quad.unionGraph)),
                        answer(
                            it.query("SELECT ?m { ?c ?p ?m }")
                                .substitution("p", RDFS.member.asNode())),
                        answer(
                            it.query("CONSTRUCT { ?s :is ?a } { ?s :age ?a }")
                                .substitution("s", node("b"))))));
    all.put(
        "algebra",
        it ->
            it.reading(
                () -> {
                  Op op =
                      Algebra.compile(
                          QueryFactory.create(
                              PREFIXES
                                  + "SELECT ?s ?o { ?s :age ?a OPTIONAL { GRAPH ?g { ?s :in ?o } } FILTER(?s = :a || ?s = :b) } ORDER BY ?s ?o LIMIT 9"));
                  return Stream.of(op, Algebra.optimize(op), Algebra.toQuadForm(op))
                      .map(
                          each ->
                              Oracle.rows(
                                  RowSet.create(
                                      Algebra.exec(each, it.quads), Var.varList(List.of("s", "o"))),
                                  true))
                      .toList();
                }));
    all.put(
        "a timeout",
        it ->
            it.reading(
                () -> outcome(() -> answer(it.query(SLOW).timeout(50, TimeUnit.MILLISECONDS)))));
    all.put(
        "an update's timeout",
        it ->
            it.writing(
                () ->
                    attempt(
                        () ->
                            UpdateExec.dataset(it.quads)
                                .update(PREFIXES + "INSERT { :n :n ?n } WHERE { " + SLOW + " }")
                                .timeout(50, TimeUnit.MILLISECONDS)
                                .execute())));
    all.put(
        "abort and close",
        it ->
            it.reading(
                () -> {
                  QueryExec aborted = it.query("SELECT * { ?s ?p ?o }").build();
                  QueryExec closed = it.query("SELECT * { ?s ?p ?o }").build();
                  RowSet first = aborted.select();
                  RowSet second = closed.select();
                  aborted.abort();
                  closed.close();
                  return List.of(outcome(first::next), outcome(second::hasNext));
                }));
    all.put(
        "queries on a model and on a wrapper",
        it ->
            it.reading(
                () -> {
                  String query = PREFIXES + "SELECT ?m { ?s :list/list:member ?m }";
                  return List.of(
                      answer(QueryExec.graph(it.quads.getGraph(node("g1"))).query(query)),
                      answer(
                          QueryExec.dataset(new DatasetGraphWrapper(it.quads))
                              .query(query)
                              .set(TDB2.symUnionDefaultGraph, true)));
                }));
    all.put(
        "a streamed update",
        it ->
            it.writing(
                () -> {
                  UpdateAction.parseExecute(
                      null,
                      it.quads,
                      new ByteArrayInputStream(
                          (PREFIXES + "INSERT DATA { :n :n :n } ; DELETE WHERE { ?s :age ?a }")
                              .getBytes(UTF_8)));
                  return lines(it.quads.find());
                }));
    all.put(
        "a tuple filter",
        it ->
            it.reading(
                () ->
                    outcome(
                        () ->
                            answer(
                                it.query("ASK { ?s ?p ?o }")
                                    .set(
                                        org.apache.jena.tdb2.sys.SystemTDB.symTupleFilter,
                                        (Predicate<Object>) _ -> false)))));
  }

  /// Asks an endpoint on loopback that always gives one row, and then one that always fails.
  private static Object overHttp(Subject it) {
    HttpServer server;
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    AtomicInteger requests = new AtomicInteger();
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            requests.incrementAndGet();
            exchange.getResponseHeaders().add("Content-Type", "text/tab-separated-values");
            exchange.sendResponseHeaders(
                exchange.getRequestURI().getPath().equals("/good") ? 200 : 500, 0);
            exchange.getResponseBody().write("?o\n7\n".getBytes(UTF_8));
          }
        });
    server.start();
    String query =
        "SELECT * { ?s :name ?n SERVICE %s <http://127.0.0.1:"
            + server.getAddress().getPort()
            + "/%s> { ?s :in ?o } }";
    try {
      return List.of(
          answer(it.query(query.formatted("", "good"))),
          answer(it.query(query.formatted("SILENT", "bad"))),
          outcome(() -> answer(it.query(query.formatted("", "bad")))),
          requests);
    } finally {
      server.stop(0);
    }
  }

  private void extensions() {
    all.put("SERVICE over HTTP", it -> it.reading(() -> overHttp(it)));
    all.put(
        "property functions switched off",
        it ->
            it.reading(
                () ->
                    Stream.of(ARQ.enablePropertyFunctions, ARQ.propertyFunctions, ARQ.optimization)
                        .map(
                            symbol ->
                                answer(
                                    it.query("SELECT * { ?c rdfs:member ?m }").set(symbol, false)))
                        .toList()));
    all.put(
        "a function runs on the caller's thread, in its transaction",
        it ->
            it.writing(
                () -> {
                  Thread caller = Thread.currentThread();
                  AtomicInteger calls = new AtomicInteger();
                  it.quads.add(quad("n"));
                  FunctionRegistry.get(it.dataset.getContext())
                      .put(
                          "urn:x:here",
                          SampleExtensions.function(
                              (_, _) -> {
                                calls.incrementAndGet();
                                return NodeValue.booleanReturn(
                                    Thread.currentThread().equals(caller)
                                        && it.quads.contains(quad("n")));
                              }));
                  return List.of(
                      answer(it.query("SELECT ?s (:here(1, ?o) AS ?x) { ?s :age ?o }")), calls);
                }));
    all.put(
        "no function is called after an abort",
        it ->
            it.reading(
                () -> {
                  AtomicInteger calls = new AtomicInteger();
                  QueryExecBuilder builder = it.query("SELECT (:aborts() AS ?x) { ?s ?p ?o }");
                  FunctionRegistry.get(it.dataset.getContext())
                      .put(
                          "urn:x:aborts",
                          SampleExtensions.function(
                              (_, environment) -> {
                                Context.getCancelSignal(environment.getContext()).set(true);
                                return NodeValue.makeInteger(calls.incrementAndGet());
                              }));
                  return List.of(outcome(() -> answer(builder)), calls);
                }));
    all.put(
        "a function that replaces a standard one",
        it ->
            it.reading(
                () -> {
                  FunctionRegistry.get(it.dataset.getContext())
                      .put(
                          "http://www.w3.org/2005/xpath-functions#upper-case",
                          SampleExtensions.function((_, _) -> NodeValue.TRUE));
                  return answer(it.query("SELECT (fn:upper-case('a') AS ?x) { }"));
                }));
    all.put(
        "a property function that binds another variable",
        it ->
            it.reading(
                () -> {
                  PropertyFunctionRegistry.get(it.dataset.getContext())
                      .put(
                          "urn:x:sets",
                          _ ->
                              new PFuncSimple() {
                                @Override
                                public QueryIterator execEvaluated(
                                    Binding row,
                                    Node subject,
                                    Node predicate,
                                    Node object,
                                    ExecutionContext execution) {
                                  return IterLib.oneResult(
                                      row, Var.alloc("other"), subject, execution);
                                }
                              });
                  return outcome(() -> answer(it.query("SELECT ?other { :a :sets :b }")));
                }));
    all.put(
        "SERVICE",
        it ->
            it.reading(
                () -> {
                  // The endpoint is the named graph of the same name, so that nothing leaves this
                  // process.
                  ServiceExecutorRegistry.set(
                      it.dataset.getContext(),
                      new ServiceExecutorRegistry()
                          .add(
                              (service, _, row, execution) ->
                                  QueryIter.flatMap(
                                      Algebra.exec(
                                          service.getSubOp(),
                                          it.quads.getGraph(service.getService())),
                                      found ->
                                          QueryIterSingleton.create(
                                              Algebra.merge(row, found), execution),
                                      execution)));
                  return Stream.of(
                          "SELECT * { ?s :age ?a SERVICE :g1 { ?s :in ?o } }",
                          "SELECT * { ?s :age ?a OPTIONAL { SERVICE :g1 { ?s :in ?o } } }",
                          "SELECT * { VALUES ?g { :g1 :g2 } SERVICE ?g { ?s :in ?o } }",
                          "SELECT * { SERVICE :g2 { SELECT (COUNT(*) AS ?n) { ?s :list/list:member ?o } } }")
                      .map(query -> answer(it.query(query)))
                      .toList();
                }));
    all.put(
        "SERVICE switched off",
        it ->
            it.reading(
                () ->
                    outcome(
                        () ->
                            answer(
                                it.query("SELECT * { SERVICE :g1 { ?s ?p ?o } }")
                                    .set(ARQ.httpServiceAllowed, false)))));
  }
}
