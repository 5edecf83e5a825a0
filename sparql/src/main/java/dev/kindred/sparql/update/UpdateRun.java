package dev.kindred.sparql.update;

import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Query;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.engine.Database;
import dev.kindred.engine.GraphEditor;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.engine.Rows;
import dev.kindred.engine.Statement;
import dev.kindred.functions.xpath.SparqlOrder;
import dev.kindred.sparql.QueryRequest;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.input.RdfFormat;
import dev.kindred.sparql.input.RdfReader;
import dev.kindred.sparql.input.ReadOptions;
import dev.kindred.sparql.jena.JenaQuads;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.sparql.translate.ActiveDataset;
import dev.kindred.sparql.translate.JenaAlgebra;
import dev.kindred.sparql.translate.Template;
import dev.kindred.sparql.translate.Translator;
import dev.kindred.store.HeldQuads;
import dev.kindred.store.KindredException;
import dev.kindred.store.QuadSink;
import dev.kindred.store.Transaction;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.term.Term;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.core.BasicPattern;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.modify.request.Target;
import org.apache.jena.sparql.modify.request.UpdateAdd;
import org.apache.jena.sparql.modify.request.UpdateBinaryOp;
import org.apache.jena.sparql.modify.request.UpdateCreate;
import org.apache.jena.sparql.modify.request.UpdateDataDelete;
import org.apache.jena.sparql.modify.request.UpdateDataInsert;
import org.apache.jena.sparql.modify.request.UpdateDeleteWhere;
import org.apache.jena.sparql.modify.request.UpdateDropClear;
import org.apache.jena.sparql.modify.request.UpdateLoad;
import org.apache.jena.sparql.modify.request.UpdateModify;
import org.apache.jena.sparql.modify.request.UpdateMove;
import org.apache.jena.update.Update;
import org.jspecify.annotations.Nullable;

/// Runs the operations of one update request in one transaction. Each sees what those before it
/// did.
public final class UpdateRun {
  private static final String ACCEPT =
      "text/turtle, application/n-triples, application/trig, application/n-quads, application/rdf+xml;q=0.8, application/ld+json;q=0.7";

  private static final System.Logger LOG = System.getLogger(UpdateRun.class.getName());

  private final Database database;
  private final SparqlOptions options;
  private final QueryRequest request;
  private final Transaction transaction;
  private final QueryControl control;
  private final GraphEditor editor;

  /// A run in which the request's graphs, if it has any, stand for USING and USING NAMED.
  public UpdateRun(
      Database database,
      SparqlOptions options,
      QueryRequest request,
      Transaction transaction,
      QueryControl control) {
    this.database = database;
    this.options = options;
    this.request = request;
    this.transaction = transaction;
    this.control = control;
    this.editor = new GraphEditor(transaction, control, options.reading().termCheck());
  }

  public void apply(Update operation) {
    control.checkCancelled();
    switch (operation) {
      case UpdateDataInsert insert -> write(insert.getQuads(), editor.adder(null));
      case UpdateDataDelete delete -> write(delete.getQuads(), editor.remover(null));
      case UpdateDeleteWhere delete ->
          change(
              patternOf(delete.getQuads()),
              dataset(null, List.of(), List.of()),
              null,
              delete.getQuads(),
              List.of());
      case UpdateModify modify ->
          change(
              JenaAlgebra.of(modify.getWherePattern()),
              dataset(modify.getWithIRI(), modify.getUsing(), modify.getUsingNamed()),
              name(modify.getWithIRI()),
              modify.getDeleteQuads(),
              modify.getInsertQuads());
      case UpdateLoad load -> load(load);
      case UpdateDropClear clear -> clear(clear.getTarget());
      case UpdateCreate create -> {
        if (!create.isSilent() && editor.exists(name(create.getGraph()))) {
          throw new KindredException("The graph " + name(create.getGraph()) + " exists already");
        }
      }
      case UpdateBinaryOp transfer -> transfer(transfer);
      default ->
          throw new KindredException(
              "The operation " + operation.getClass().getSimpleName() + " is not supported");
    }
  }

  /// Jena's parser has already given the request's blank nodes labels that nothing else has.
  private static void write(List<Quad> quads, QuadSink sink) {
    JenaQuads buffers = new JenaQuads();
    quads.forEach(quad -> buffers.write(quad, sink));
  }

  /// Deletes as the rows come, since they are read from a state that later changes do not show in.
  /// The insertions wait, because they must follow all the deletions.
  private void change(
      Op where,
      ActiveDataset dataset,
      @Nullable Term with,
      List<Quad> deleted,
      List<Quad> inserted) {
    Template deleting = new Template(deleted);
    Template inserting = new Template(inserted);
    List<Variable> columns =
        List.copyOf(Variables.union(deleting.variables(), inserting.variables()));
    Plan plan =
        InsertedLiteral.guard(
            Translator.translate(where, dataset, options.reading().fetcher()),
            inserting.variables());
    try (HeldQuads held = new HeldQuads(database.options().temporaryDirectory())) {
      Consumer<Rows> both =
          deleting
              .filler(columns, control, editor.remover(with))
              .andThen(inserting.filler(columns, control, held));
      database.run(
          transaction,
          new Statement(
              new Query(plan, columns, new SparqlOrder()),
              null,
              request.inference(options).view(database)),
          control,
          both);
      held.writeTo(editor.adder(with));
    }
  }

  private ActiveDataset dataset(@Nullable Node with, List<Node> using, List<Node> usingNamed) {
    boolean own = with != null || !using.isEmpty() || !usingNamed.isEmpty();
    if (!own) {
      return ActiveDataset.of(
          request.defaultGraphs(), request.namedGraphs(), options.unionDefaultGraph());
    }
    if (!request.defaultGraphs().isEmpty() || !request.namedGraphs().isEmpty()) {
      throw new KindredException(
          "An update with USING or WITH cannot also have using-graph-uri or using-named-graph-uri");
    }
    return with != null && using.isEmpty() && usingNamed.isEmpty()
        ? new ActiveDataset(new Scope.Merged(false, List.of(JenaTerms.toTerm(with))), null)
        : ActiveDataset.of(
            using.stream().map(Node::getURI).toList(),
            usingNamed.stream().map(Node::getURI).toList(),
            false);
  }

  private static Op patternOf(List<Quad> quads) {
    OpSequence all = OpSequence.create();
    for (Quad quad : quads) {
      Op triple = new OpBGP(BasicPattern.wrap(List.of(quad.asTriple())));
      all.add(quad.isDefaultGraph() ? triple : new OpGraph(quad.getGraph(), triple));
    }
    return all;
  }

  /// Reads the whole document before it adds any of it, so that a silent failure adds nothing.
  private void load(UpdateLoad load) {
    ReadOptions reading = options.reading();
    try (HeldQuads held = new HeldQuads(database.options().temporaryDirectory())) {
      RdfReader reader;
      try {
        reader =
            reading
                .fetcher()
                .fetch(
                    load.getSource(),
                    ACCEPT,
                    null,
                    control::checkCancelled,
                    (body, type, url) -> {
                      RdfFormat format =
                          RdfFormat.ofMediaType(type.equals("text/plain") ? "" : type)
                              .or(() -> RdfFormat.ofFileName(url.getPath()))
                              .or(() -> RdfFormat.ofMediaType(type))
                              .orElseThrow(
                                  () ->
                                      new IOException(
                                          "its type, '" + type + "', is not one of RDF's"));
                      RdfReader used =
                          new RdfReader(
                              reading.withSource(format, url.toString(), null), () -> held);
                      used.read(body, load.getSource(), format);
                      return used;
                    });
      } catch (KindredException e) {
        if (load.isSilent() && !(e instanceof QueryStoppedException)) {
          return;
        }
        throw e;
      }
      held.writeTo(editor.adder(name(load.getDest())));
      reader.prefixes().addTo(transaction);
      // An update's reply has no place for warnings.
      reader.report().warnings().forEach(warning -> LOG.log(System.Logger.Level.WARNING, warning));
    }
  }

  private void clear(Target target) {
    if (target.isAll() || target.isAllNamed()) {
      editor.clear(target.isAll() ? GraphScope.EACH : GraphScope.EACH_NAMED);
    } else {
      editor.clear(name(target.getGraph()));
    }
  }

  private void transfer(UpdateBinaryOp transfer) {
    Term source = name(transfer.getSrc().getGraph());
    if (editor.exists(source)) {
      editor.transfer(
          source,
          name(transfer.getDest().getGraph()),
          !(transfer instanceof UpdateAdd),
          transfer instanceof UpdateMove);
    } else if (!transfer.isSilent()) {
      throw new KindredException("There is no graph " + source);
    }
  }

  private static @Nullable Term name(@Nullable Node graph) {
    return graph == null || Quad.isDefaultGraph(graph) ? null : JenaTerms.toTerm(graph);
  }
}
