package dev.kindred.sparql.function;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.ExprEvalException;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.aggregate.Accumulator;
import org.apache.jena.sparql.expr.aggregate.AggCustom;
import org.apache.jena.sparql.expr.aggregate.Aggregator;
import org.apache.jena.sparql.function.FunctionEnv;
import org.jspecify.annotations.Nullable;

/// An aggregate that only Jena or the host has, such as MEDIAN. Jena's accumulators cannot be
/// merged, so a group's values are kept, and given to one at the end.
public final class HostAggregate implements Aggregation.Accumulator {
  private static final int VALUE_BYTES = 200;
  private static final Term BOUND = new Term.Iri("bound");
  private static final Term UNBOUND = new Term.Iri("unbound");

  private final Aggregator aggregator;
  private final List<Var> parameters;
  private final Host host;
  private final Evaluation evaluation;
  private final List<Values> rows = new ArrayList<>();

  private record Values(Term packed, long times) {}

  /// The state of one group, for an aggregator whose expressions read `parameters`.
  public HostAggregate(
      Aggregator aggregator, List<Var> parameters, Host host, Evaluation evaluation) {
    this.aggregator = aggregator;
    this.parameters = parameters;
    this.host = host;
    this.evaluation = evaluation;
  }

  /// The one argument that the engine passes to an accumulator, with all the values inside it.
  public static Expression pack(List<Expression> values) {
    return new Expression.Call(new Packing(), values);
  }

  /// Makes a chain of triple terms, each with a value, whether it is bound, and the rest.
  private record Packing() implements ScalarFunction {
    @Override
    public Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
      Term rest = UNBOUND;
      for (int index = arguments.length - 1; index >= 0; index--) {
        Term value = arguments[index];
        rest =
            value == null
                ? new Term.TripleTerm(UNBOUND, UNBOUND, rest)
                : new Term.TripleTerm(value, BOUND, rest);
      }
      return rest;
    }

    @Override
    public boolean isDeterministic() {
      return true;
    }

    @Override
    public String describe(List<String> arguments) {
      return String.join(", ", arguments);
    }
  }

  private Binding unpack(Term packed) {
    @Nullable Term[] values = new Term[parameters.size()];
    Term rest = packed;
    for (int index = 0; rest instanceof Term.TripleTerm link; index++) {
      values[index] = link.predicate().equals(BOUND) ? link.subject() : null;
      rest = link.object();
    }
    return JenaTerms.toBinding(parameters, values);
  }

  @Override
  public void add(Term value, long times) {
    evaluation.charge(VALUE_BYTES);
    rows.add(new Values(value, times));
  }

  @Override
  public void merge(Aggregation.Accumulator other) {
    rows.addAll(((HostAggregate) other).rows);
  }

  @Override
  public @Nullable Term result() {
    Optional<Node> value =
        rows.isEmpty()
            ? Optional.ofNullable(aggregator.getValueEmpty())
            : aggregator instanceof AggCustom ? host.call(this::replay) : replay();
    return value.map(JenaTerms::toTerm).orElse(null);
  }

  private Optional<Node> replay() {
    FunctionEnv environment = ExecutionContext.create(host.dataset(), host.context());
    Accumulator accumulator = aggregator.createAccumulator();
    long count = 0;
    for (Values row : rows) {
      Binding binding = unpack(row.packed());
      for (long repeat = 0; repeat < row.times(); repeat++) {
        evaluation.checkCancelled();
        // MEDIAN and others hold every value that they are given.
        evaluation.checkRoom(16 * ++count);
        accumulator.accumulate(binding, environment);
      }
    }
    try {
      return Optional.ofNullable(accumulator.getValue()).map(NodeValue::asNode);
    } catch (ExprEvalException _) {
      return Optional.empty();
    }
  }
}
