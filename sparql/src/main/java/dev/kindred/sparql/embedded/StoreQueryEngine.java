package dev.kindred.sparql.embedded;

import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Query;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Rows;
import dev.kindred.engine.Statement;
import dev.kindred.sparql.function.SparqlOrder;
import dev.kindred.sparql.remote.Fetcher;
import dev.kindred.sparql.translate.ActiveDataset;
import dev.kindred.sparql.translate.Translator;
import dev.kindred.store.Snapshot;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpVars;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Substitute;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.PlanOp;
import org.apache.jena.sparql.engine.QueryEngineFactory;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.util.Context;

/// Has Jena's `QueryExecution` run its queries on one database's engine.
record StoreQueryEngine(DatasetGraph dataset, Database database, ThreadTransactions transactions)
    implements QueryEngineFactory {
  @Override
  @SuppressWarnings("ReferenceEquality") // A view of the dataset may hide or rename its graphs.
  public boolean accept(Op op, DatasetGraph queried, Context context) {
    return queried == dataset;
  }

  @Override
  public boolean accept(org.apache.jena.query.Query query, DatasetGraph queried, Context context) {
    return accept(OpTable.unit(), queried, context);
  }

  @Override
  public org.apache.jena.sparql.engine.Plan create(
      org.apache.jena.query.Query query, DatasetGraph queried, Binding given, Context context) {
    return plan(
        Algebra.compile(query),
        ActiveDataset.of(query.getGraphURIs(), query.getNamedGraphURIs(), false),
        given,
        context);
  }

  @Override
  public org.apache.jena.sparql.engine.Plan create(
      Op op, DatasetGraph queried, Binding given, Context context) {
    return plan(op, ActiveDataset.of(List.of(), List.of(), false), given, context);
  }

  private org.apache.jena.sparql.engine.Plan plan(
      Op op, ActiveDataset graphs, Binding given, Context context) {
    Plan plan = Translator.translate(Substitute.substitute(op, given), graphs, Fetcher.NONE);
    List<Var> variables =
        OpVars.visibleVars(op).stream()
            .filter(variable -> variable.isNamedVar() && !given.contains(variable))
            .toList();
    Statement statement =
        new Statement(
            new Query(
                plan,
                variables.stream().map(variable -> new Variable(variable.getName())).toList(),
                new SparqlOrder()));
    Snapshot current = transactions.current();
    Snapshot snapshot = current == null ? database.snapshot() : current.unchanging();
    BiConsumer<QueryControl, Consumer<Rows>> run =
        (control, rows) -> {
          try (snapshot) {
            database.run(snapshot, statement, control, rows);
          }
        };
    return new PlanOp(
        op, null, new StreamedBindings(variables, given, Context.getCancelSignal(context), run));
  }
}
