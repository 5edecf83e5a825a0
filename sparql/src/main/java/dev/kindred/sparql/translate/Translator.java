package dev.kindred.sparql.translate;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.sparql.function.BlankNodes;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.sparql.remote.Fetcher;
import dev.kindred.store.KindredException;
import dev.kindred.store.term.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.jena.query.Query;
import org.apache.jena.query.SortCondition;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.Table;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpDistinct;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpMinus;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpReduced;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpService;
import org.apache.jena.sparql.algebra.op.OpSlice;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;

/// Translates the operators of Jena's algebra.
public final class Translator {
  private final ActiveDataset dataset;
  private final Fetcher fetcher;
  private final Names names;
  private final Scope scope;

  private Translator(ActiveDataset dataset, Fetcher fetcher, Names names, Scope scope) {
    this.dataset = dataset;
    this.fetcher = fetcher;
    this.names = names;
    this.scope = scope;
  }

  public static Plan translate(Op op, ActiveDataset dataset, Fetcher fetcher) {
    return new Translator(dataset, fetcher, new Names(), dataset.defaultScope())
        .modifiers(op, true);
  }

  Plan translate(Op op) {
    return switch (op) {
      case OpBGP pattern -> new TriplePatterns(names, scope).match(pattern.getPattern().getList());
      case OpPath path -> new TriplePatterns(names, scope).match(path.getTriplePath());
      case OpTable table -> values(table.getTable());
      case OpSequence sequence ->
          new Plan.Join(sequence.getElements().stream().map(this::translate).toList());
      case OpJoin join -> new Plan.Join(chain(join));
      case OpUnion union -> new Plan.Union(chain(union));
      case OpLeftJoin join ->
          new Plan.LeftJoin(
              translate(join.getLeft()),
              translate(join.getRight()),
              expressions().conditions(join.getExprs()));
      case OpMinus minus -> new Plan.Minus(translate(minus.getLeft()), translate(minus.getRight()));
      case OpFilter filter ->
          new Plan.Filter(
              expressions().conditions(filter.getExprs()), translate(filter.getSubOp()));
      case OpExtend extend -> extend(extend);
      case OpGraph graph -> graph(graph);
      case OpService service -> RemoteService.plan(service, names::of, fetcher);
      case OpGroup group ->
          new Aggregates(names, expressions()).group(group, translate(group.getSubOp()));
      case OpOrder order -> order(order);
      case OpSlice _, OpDistinct _, OpReduced _, OpProject _ -> modifiers(op, false);
      default -> throw new KindredException("The operator '" + op.getName() + "' is not supported");
    };
  }

  /// The outermost projection hides nothing from anything, so its variables keep their names.
  private Plan modifiers(Op op, boolean outermost) {
    return switch (op) {
      case OpSlice slice ->
          new Plan.Slice(
              Math.max(0, slice.getStart()),
              slice.getLength() < 0 ? Long.MAX_VALUE : slice.getLength(),
              modifiers(slice.getSubOp(), outermost));
      case OpReduced reduced -> modifiers(reduced.getSubOp(), outermost);
      case OpDistinct distinct -> {
        Plan input = modifiers(distinct.getSubOp(), outermost);
        yield new Plan.Distinct(
            input instanceof Plan.Project ? input : new Plan.Project(Names.visible(input), input));
      }
      case OpProject project -> {
        Translator inner =
            outermost
                ? this
                : new Translator(dataset, fetcher, names.subquery(project.getVars()), scope);
        yield new Plan.Project(
            project.getVars().stream().map(names::of).toList(),
            inner.translate(project.getSubOp()));
      }
      default -> translate(op);
    };
  }

  /// The inputs of a run of one binary operator, which may be thousands long.
  private List<Plan> chain(Op2 last) {
    Deque<Op> inputs = new ArrayDeque<>();
    Op left = last;
    while (left.getClass() == last.getClass()) {
      inputs.addFirst(((Op2) left).getRight());
      left = ((Op2) left).getLeft();
    }
    inputs.addFirst(left);
    return inputs.stream().map(this::translate).toList();
  }

  private Plan values(Table table) {
    List<Map<Variable, Term>> rows = new ArrayList<>();
    table
        .rows()
        .forEachRemaining(
            binding -> {
              Map<Variable, Term> row = new HashMap<>();
              binding.forEach(
                  (variable, value) -> row.put(names.of(variable), JenaTerms.toTerm(value)));
              rows.add(Map.copyOf(row));
            });
    return new Plan.Values(table.getVars().stream().map(names::of).distinct().toList(), rows);
  }

  private Plan extend(OpExtend last) {
    Deque<OpExtend> run = new ArrayDeque<>();
    Op below = last;
    for (; below instanceof OpExtend extend; below = extend.getSubOp()) {
      run.addFirst(extend);
    }
    Plan plan = translate(below);
    Variable solution = names.fresh("solution");
    ExpressionTranslator expressions = new ExpressionTranslator(names, this::translate, solution);
    Map<Variable, Expression> bindings = new LinkedHashMap<>();
    run.forEach(
        extend ->
            extend
                .getVarExprList()
                .forEachVarExpr(
                    (variable, value) ->
                        bindings.put(names.of(variable), expressions.value(value))));
    if (bindings.values().stream()
        .anyMatch(value -> Expressions.variables(value).contains(solution))) {
      plan = new Plan.Extend(solution, BlankNodes.fresh(), plan);
    }
    for (Map.Entry<Variable, Expression> binding : bindings.entrySet()) {
      plan = new Plan.Extend(binding.getKey(), binding.getValue(), plan);
    }
    return plan;
  }

  private Plan order(OpOrder order) {
    Plan plan = translate(order.getSubOp());
    List<Plan.SortKey> keys = new ArrayList<>();
    for (SortCondition condition : order.getConditions()) {
      Expression value = expressions().value(condition.getExpression());
      Variable key = value instanceof Variable variable ? variable : names.fresh("key");
      plan = value instanceof Variable ? plan : new Plan.Extend(key, value, plan);
      keys.add(new Plan.SortKey(key, condition.getDirection() == Query.ORDER_DESCENDING));
    }
    return new Plan.Sort(keys, plan);
  }

  private Plan graph(OpGraph graph) {
    Function<Scope, Plan> body =
        inner -> new Translator(dataset, fetcher, names, inner).translate(graph.getSubOp());
    return switch (names.operand(graph.getNode())) {
      case Constant(Term name) -> GraphPatterns.named(name, dataset, names, body);
      case Variable variable -> GraphPatterns.each(variable, dataset, names, body);
    };
  }

  private ExpressionTranslator expressions() {
    return new ExpressionTranslator(names, this::translate, null);
  }
}
