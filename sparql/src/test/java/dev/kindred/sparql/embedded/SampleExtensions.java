package dev.kindred.sparql.embedded;

import java.util.List;
import java.util.function.BiFunction;
import org.apache.jena.graph.Node;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.ExprLib;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.aggregate.Accumulator;
import org.apache.jena.sparql.expr.aggregate.AggCustom;
import org.apache.jena.sparql.expr.aggregate.AggregateRegistry;
import org.apache.jena.sparql.function.FunctionBase;
import org.apache.jena.sparql.function.FunctionEnv;
import org.apache.jena.sparql.function.FunctionFactory;
import org.apache.jena.sparql.function.FunctionRegistry;
import org.apache.jena.sparql.path.PathLib;
import org.apache.jena.sparql.path.PathParser;
import org.apache.jena.sparql.pfunction.PFuncSimple;
import org.apache.jena.sparql.pfunction.PropertyFunctionRegistry;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.sparql.util.IterLib;

/// The kinds of code that programs register with Jena.
final class SampleExtensions {
  private SampleExtensions() {}

  static void register(Context context) {
    FunctionRegistry functions = FunctionRegistry.createFrom(FunctionRegistry.get());
    functions.put(
        "urn:x:shout",
        function((values, _) -> NodeValue.makeString(values.getFirst().getString() + "!")));
    functions.put(
        "urn:x:degree",
        function(
            (values, environment) ->
                NodeValue.makeInteger(
                    environment
                        .getActiveGraph()
                        .find(values.getFirst().asNode(), null, null)
                        .toList()
                        .size())));
    functions.put(
        "urn:x:broken",
        function(
            (_, _) -> {
              throw new IllegalArgumentException("broken");
            }));
    FunctionRegistry.set(context, functions);

    PropertyFunctionRegistry properties =
        PropertyFunctionRegistry.createFrom(PropertyFunctionRegistry.get());
    properties.put(
        "urn:x:twice",
        _ ->
            new PFuncSimple() {
              @Override
              public QueryIterator execEvaluated(
                  Binding row,
                  Node subject,
                  Node predicate,
                  Node object,
                  ExecutionContext execution) {
                long value = NodeValue.makeNode(subject).getInteger().longValue();
                return IterLib.oneResult(
                    row, Var.alloc(object), NodeValue.makeInteger(2 * value).asNode(), execution);
              }
            });
    PathLib.install(
        "urn:x:friendOfFriend",
        PathParser.parse("<urn:x:knows>/<urn:x:knows>", PrefixMapping.Standard),
        properties);
    PropertyFunctionRegistry.set(context, properties);

    AggregateRegistry.register(
        "urn:x:bound", (call, _) -> new BoundArguments(call), Subject.node("nothing"));
  }

  static FunctionFactory function(BiFunction<List<NodeValue>, FunctionEnv, NodeValue> body) {
    return _ ->
        new FunctionBase() {
          @Override
          protected NodeValue exec(List<NodeValue> values, FunctionEnv environment) {
            return body.apply(values, environment);
          }

          @Override
          public NodeValue exec(List<NodeValue> values) {
            return body.apply(values, null);
          }

          @Override
          public void checkBuild(String iri, ExprList arguments) {}
        };
  }

  /// Counts the arguments that have a value, in all rows.
  private static final class BoundArguments implements Accumulator {
    private final AggCustom call;
    private int count;

    BoundArguments(AggCustom call) {
      this.call = call;
    }

    @Override
    public void accumulate(Binding row, FunctionEnv environment) {
      call.getExprList()
          .forEach(each -> count += ExprLib.evalOrNull(each, row, environment) == null ? 0 : 1);
    }

    @Override
    public NodeValue getValue() {
      return NodeValue.makeInteger(count);
    }
  }
}
