package dev.kindred.sparql.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.TableFunction;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.KindredException;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.iterator.QueryIter;
import org.apache.jena.sparql.engine.iterator.QueryIterSingleton;
import org.jspecify.annotations.Nullable;

/// An operator that only Jena or the host has, such as a property function, run for one row at a
/// time. Its arguments and its columns are the same variables, before and after.
///
/// @param needsCaller whether it may run the program's own code, and so needs [Host#call]
public record HostOperator(
    String name,
    List<Var> variables,
    BiFunction<QueryIterator, ExecutionContext, QueryIterator> operator,
    boolean needsCaller,
    Host host,
    Scope scope)
    implements TableFunction {
  private static final int ROWS_PER_CALL = 256;

  @Override
  public void apply(@Nullable Term[] arguments, Evaluation evaluation, TableFunction.Table rows) {
    ExecutionContext execution =
        ExecutionContext.create(host.dataset(), host.activeGraph(scope, arguments), host.context());
    Binding given = JenaTerms.toBinding(variables, arguments);
    // It starts with its first rows, in one call.
    QueryIterator found =
        QueryIter.flatMap(
            QueryIterSingleton.create(given, execution),
            row -> operator.apply(QueryIterSingleton.create(row, execution), execution),
            execution);
    List<Binding> some;
    do {
      evaluation.checkCancelled();
      some = needsCaller ? host.call(() -> take(found)) : take(found);
      if (!some.stream().allMatch(row -> emit(row, rows))) {
        host.run(found::close);
        return;
      }
    } while (some.size() == ROWS_PER_CALL);
  }

  private static List<Binding> take(QueryIterator found) {
    List<Binding> some = new ArrayList<>();
    while (some.size() < ROWS_PER_CALL && found.hasNext()) {
      some.add(found.next());
    }
    return some;
  }

  private boolean emit(Binding row, TableFunction.Table rows) {
    row.forEach(
        (variable, _) -> {
          if (variable.isNamedVar() && !variables.contains(variable)) {
            throw new KindredException(
                name + " binds " + variable + ", which is not among its arguments");
          }
        });
    for (int column = 0; column < variables.size(); column++) {
      Node value = row.get(variables.get(column));
      rows.set(column, value == null ? null : JenaTerms.toTerm(value));
    }
    return rows.emit();
  }

  @Override
  public double expectedRows() {
    return 4;
  }

  @Override
  public boolean isTotal() {
    return false;
  }

  @Override
  public String describe(List<String> arguments) {
    return name + "(" + String.join(", ", arguments) + ")";
  }
}
