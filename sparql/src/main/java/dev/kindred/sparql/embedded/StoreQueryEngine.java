package dev.kindred.sparql.embedded;

import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.Database;
import dev.kindred.engine.Rows;
import dev.kindred.engine.Statement;
import dev.kindred.functions.xpath.SparqlOrder;
import dev.kindred.sparql.Inference;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.sparql.translate.ActiveDataset;
import dev.kindred.sparql.translate.JenaAlgebra;
import dev.kindred.sparql.translate.Translator;
import dev.kindred.store.KindredException;
import dev.kindred.store.graph.Dictionary;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpVars;
import org.apache.jena.sparql.core.DatasetDescription;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.sparql.core.DatasetGraphWrapperView;
import org.apache.jena.sparql.core.DynamicDatasets;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Substitute;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.Plan;
import org.apache.jena.sparql.engine.PlanOp;
import org.apache.jena.sparql.engine.QueryEngineFactory;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.sparql.util.Symbol;
import org.jspecify.annotations.Nullable;

/// Has Jena's `QueryExecution` run the queries on a store with that store's engine.
final class StoreQueryEngine implements QueryEngineFactory {
  private static final int BATCH_ROWS = 1024;

  /// TDB2 reads its settings under both of these.
  private static final List<String> TDB_NAMESPACES =
      List.of("http://jena.apache.org/TDB#", "http://jena.hpl.hp.com/TDB#");

  @Override
  public boolean accept(Op op, DatasetGraph queried, Context context) {
    return takes(queried, context);
  }

  @Override
  public boolean accept(Query query, DatasetGraph queried, Context context) {
    return takes(queried, context);
  }

  /// Jena's evaluator reads a model or a view through `find`, and would infer nothing. It takes off
  /// a wrapper that changes nothing, and asks again.
  private static boolean takes(DatasetGraph queried, Context context) {
    if (queried instanceof StoreDataset) {
      return true;
    }
    if (queried instanceof DatasetGraphWrapper && !(queried instanceof DatasetGraphWrapperView)) {
      return false;
    }
    StoreDataset store = behind(queried);
    return store != null && store.inference(context) != Inference.NONE;
  }

  /// As [StoreDataset#under], and through views too.
  private static @Nullable StoreDataset behind(DatasetGraph queried) {
    DatasetGraph base = queried;
    while (base instanceof DatasetGraphWrapper wrapper) {
      base =
          base instanceof DynamicDatasets.DynamicDatasetGraph chosen
              ? chosen.getOriginal()
              : wrapper.getWrapped();
    }
    return StoreDataset.under(base);
  }

  /// The graphs that a query sees of a store, or of a dataset that is one of its graphs.
  private static ActiveDataset graphs(
      DatasetGraph queried, @Nullable DatasetDescription described, Context context) {
    if (queried instanceof StoreDataset) {
      return graphs(described, context);
    }
    if (!(queried instanceof DatasetGraphWrapper)
        && described == null
        && !queried.listGraphNodes().hasNext()
        && queried.getDefaultGraph() instanceof StoreGraph graph
        && graph.name().isURI()) {
      return ActiveDataset.of(List.of(graph.name().getURI()), List.of(), false);
    }
    throw new KindredException(
        "Inference works on a store's dataset and on its models, and not on a view that hides, renames or mixes graphs");
  }

  @Override
  public Plan create(Query query, DatasetGraph queried, Binding given, @Nullable Context context) {
    Context settings = settings(queried, context);
    DatasetDescription described =
        query.hasDatasetDescription() ? DatasetDescription.create(query, settings) : null;
    return plan(JenaAlgebra.of(query), queried, described, given, settings);
  }

  @Override
  public Plan create(Op op, DatasetGraph queried, Binding given, @Nullable Context context) {
    return plan(op, queried, null, given, settings(queried, context));
  }

  private static Context settings(DatasetGraph queried, @Nullable Context context) {
    Context settings = context == null ? Context.setupContextForDataset(null, queried) : context;
    if (tdbSetting("tupleFilter").anyMatch(settings::isDefined)) {
      throw new KindredException("TDB2's setting tupleFilter is not supported");
    }
    return settings;
  }

  private static Stream<Symbol> tdbSetting(String name) {
    return TDB_NAMESPACES.stream().map(namespace -> Symbol.create(namespace + name));
  }

  /// TDB2's union leaves out the default graph, and takes the place of the graphs in FROM.
  private static ActiveDataset graphs(@Nullable DatasetDescription described, Context context) {
    boolean union = tdbSetting("unionDefaultGraph").anyMatch(context::isTrue);
    if (described == null) {
      return new ActiveDataset(
          union ? new Scope.Merged(false, null) : Scope.DEFAULT, null, Scope.DEFAULT);
    }
    List<String> from = new ArrayList<>(described.getDefaultGraphURIs());
    if (union) {
      from.add(Quad.unionGraph.getURI());
    }
    return ActiveDataset.of(from, described.getNamedGraphURIs(), false);
  }

  private static Plan plan(
      Op op,
      DatasetGraph queried,
      @Nullable DatasetDescription described,
      @Nullable Binding input,
      Context context) {
    StoreDataset dataset = Objects.requireNonNull(behind(queried));
    ActiveDataset graphs = graphs(queried, described, context);
    Inference inference = dataset.inference(context);
    Binding given = input == null ? BindingFactory.empty() : input;
    // Those of blank nodes and paths are left out. An expression without AS has one like `.0`.
    List<Var> variables =
        OpVars.visibleVars(op).stream()
            .filter(variable -> !variable.getName().startsWith("?") && !given.contains(variable))
            .toList();
    Lease lease = dataset.lease();
    AtomicBoolean cancelSignal = Context.getCancelSignal(context);
    RowChannel channel =
        new RowChannel(lease, dataset.running(), () -> cancelSignal != null && cancelSignal.get());
    QueryIterator rows = new StreamedBindings(channel, cancelSignal);
    try {
      Database database = dataset.shared().database();
      Statement statement =
          new Statement(
              new dev.kindred.algebra.Query(
                  Translator.translate(
                      Substitute.substitute(op, given),
                      graphs,
                      new QueryHost(lease, context, channel)),
                  variables.stream().map(variable -> new Variable(variable.getName())).toList(),
                  new SparqlOrder()),
              null,
              inference.view(database));
      channel.prepare(
          () ->
              database.run(
                  lease.snapshot(),
                  statement,
                  channel.control(),
                  batch -> convert(batch, variables, given, channel)));
    } catch (RuntimeException e) {
      rows.close();
      throw e;
    }
    return new PlanOp(op, null, rows);
  }

  private static void convert(Rows rows, List<Var> variables, Binding given, RowChannel channel) {
    List<Binding> bindings = new ArrayList<>();
    for (int row = 0; row < rows.size(); row++) {
      BindingBuilder builder = Binding.builder(given);
      for (int column = 0; column < variables.size(); column++) {
        long id = rows.column(column)[row];
        if (id != Dictionary.NONE) {
          builder.add(variables.get(column), JenaTerms.toNode(rows.decode(column, id).toTerm()));
        }
      }
      Binding binding = builder.build();
      for (long repeat = rows.repeats(row); repeat > 0; repeat--) {
        if (bindings.size() == BATCH_ROWS) {
          channel.put(bindings);
          bindings = new ArrayList<>();
        }
        bindings.add(binding);
      }
    }
    channel.put(bindings);
  }
}
