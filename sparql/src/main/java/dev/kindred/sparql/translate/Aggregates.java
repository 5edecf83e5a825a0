package dev.kindred.sparql.translate;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.functions.xpath.Total;
import dev.kindred.sparql.function.Host;
import dev.kindred.sparql.function.HostAggregate;
import dev.kindred.store.KindredException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprAggregator;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.ExprVar;
import org.apache.jena.sparql.expr.aggregate.AggAvg;
import org.apache.jena.sparql.expr.aggregate.AggAvgDistinct;
import org.apache.jena.sparql.expr.aggregate.AggCount;
import org.apache.jena.sparql.expr.aggregate.AggCountDistinct;
import org.apache.jena.sparql.expr.aggregate.AggCountVar;
import org.apache.jena.sparql.expr.aggregate.AggCountVarDistinct;
import org.apache.jena.sparql.expr.aggregate.AggCustom;
import org.apache.jena.sparql.expr.aggregate.AggGroupConcat;
import org.apache.jena.sparql.expr.aggregate.AggGroupConcatDistinct;
import org.apache.jena.sparql.expr.aggregate.AggMax;
import org.apache.jena.sparql.expr.aggregate.AggMaxDistinct;
import org.apache.jena.sparql.expr.aggregate.AggMin;
import org.apache.jena.sparql.expr.aggregate.AggMinDistinct;
import org.apache.jena.sparql.expr.aggregate.AggSample;
import org.apache.jena.sparql.expr.aggregate.AggSampleDistinct;
import org.apache.jena.sparql.expr.aggregate.AggSum;
import org.apache.jena.sparql.expr.aggregate.AggSumDistinct;
import org.apache.jena.sparql.expr.aggregate.Aggregator;
import org.jspecify.annotations.Nullable;

/// Translates GROUP BY and the aggregates.
final class Aggregates {
  private final Names names;
  private final ExpressionTranslator expressions;
  private final @Nullable Host host;

  Aggregates(Names names, ExpressionTranslator expressions, @Nullable Host host) {
    this.host = host;
    this.names = names;
    this.expressions = expressions;
  }

  Plan group(OpGroup group, Plan rows) {
    Plan input = rows;
    List<Variable> keys = new ArrayList<>();
    Map<Variable, Variable> aliases = new LinkedHashMap<>();
    for (Var key : group.getGroupVars().getVars()) {
      Expr value = group.getGroupVars().getExpr(key);
      Variable column = value == null ? names.of(key) : names.fresh("key");
      if (value != null) {
        // The key's own name may be one that the rows already bind.
        input = new Plan.Extend(column, expressions.value(value), input);
        aliases.put(names.of(key), column);
      }
      keys.add(column);
    }
    Plan plan =
        new Plan.Aggregate(
            keys,
            group.getAggregators().stream().map(each -> aggregation(each, rows)).toList(),
            input);
    for (Map.Entry<Variable, Variable> alias : aliases.entrySet()) {
      plan = new Plan.Extend(alias.getKey(), alias.getValue(), plan);
    }
    return plan;
  }

  private Aggregation aggregation(ExprAggregator aggregate, Plan rows) {
    Aggregator function = aggregate.getAggregator();
    Variable output = names.of(aggregate.getVar());
    if (function instanceof AggCount || function instanceof AggCountDistinct) {
      boolean distinct = function instanceof AggCountDistinct;
      return new Aggregation(
          output,
          Aggregation.Counter.ROWS,
          distinct,
          distinct ? List.copyOf(Names.visible(rows)) : List.of(),
          true);
    }
    Aggregation.Aggregator aggregator =
        switch (function) {
          case AggCountVar _, AggCountVarDistinct _ -> Aggregation.Counter.VALUES;
          case AggMin _, AggMinDistinct _ -> Aggregation.Picker.MIN;
          case AggMax _, AggMaxDistinct _ -> Aggregation.Picker.MAX;
          case AggSample _, AggSampleDistinct _ -> Aggregation.Picker.SAMPLE;
          case AggSum _, AggSumDistinct _ -> new Aggregation.Sum(false, _ -> new Total(false));
          case AggAvg _, AggAvgDistinct _ -> new Aggregation.Sum(true, _ -> new Total(true));
          case AggGroupConcat concat -> concatenation(concat.getSeparator());
          case AggGroupConcatDistinct concat -> concatenation(concat.getSeparator());
          default -> null;
        };
    if (aggregator == null) {
      return hosted(function, output);
    }
    boolean distinct =
        function instanceof AggCountVarDistinct
            || function instanceof AggSumDistinct
            || function instanceof AggAvgDistinct
            || function instanceof AggGroupConcatDistinct;
    boolean skipsErrors =
        aggregator == Aggregation.Counter.VALUES || aggregator == Aggregation.Picker.SAMPLE;
    return new Aggregation(
        output,
        aggregator,
        distinct,
        List.of(expressions.value(function.getExprList().get(0))),
        skipsErrors);
  }

  private static Aggregation.Aggregator concatenation(@Nullable String separator) {
    return new Aggregation.Concatenation(Objects.requireNonNullElse(separator, " "));
  }

  /// Jena's accumulator deals with DISTINCT and with errors itself.
  private Aggregation hosted(Aggregator function, Variable output) {
    if (host == null) {
      String name =
          function instanceof AggCustom custom ? "<" + custom.getIRI() + ">" : function.getName();
      throw new KindredException("The aggregate " + name + " is not supported");
    }
    List<Var> parameters = new ArrayList<>();
    List<Expression> values = new ArrayList<>();
    ExprList arguments = new ExprList();
    for (Expr argument : function.getExprList()) {
      if (argument.isConstant()) {
        arguments.add(argument);
      } else {
        parameters.add(Var.alloc("argument" + parameters.size()));
        values.add(expressions.value(argument));
        arguments.add(new ExprVar(parameters.getLast()));
      }
    }
    Aggregator copy = function.copy(arguments);
    return new Aggregation(
        output,
        new Aggregation.Custom(
            function.getName(),
            evaluation -> new HostAggregate(copy, parameters, host, evaluation)),
        false,
        List.of(HostAggregate.pack(values)),
        false);
  }
}
