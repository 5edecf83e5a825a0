package dev.kindred.sparql.translate;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.formats.remote.Fetcher;
import dev.kindred.functions.xpath.Builtin;
import dev.kindred.sparql.function.Host;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.KindredException;
import dev.kindred.store.term.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.apache.jena.query.Query;
import org.apache.jena.query.SortCondition;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpVars;
import org.apache.jena.sparql.algebra.Table;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpAssign;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpConditional;
import org.apache.jena.sparql.algebra.op.OpDistinct;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLateral;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpMinus;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpPropFunc;
import org.apache.jena.sparql.algebra.op.OpReduced;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpService;
import org.apache.jena.sparql.algebra.op.OpSlice;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnfold;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.Var;
import org.jspecify.annotations.Nullable;

/// Translates the operators of Jena's algebra.
public final class Translator {
  private final ActiveDataset dataset;
  private final Fetcher fetcher;
  private final Names names;
  private final Scope scope;
  private final @Nullable Host host;

  /// Whether this is the right side of LATERAL, or a part of it.
  private final boolean lateral;

  private Translator(
      ActiveDataset dataset,
      Fetcher fetcher,
      @Nullable Host host,
      Names names,
      Scope scope,
      boolean lateral) {
    this.host = host;
    this.lateral = lateral;
    this.dataset = dataset;
    this.fetcher = fetcher;
    this.names = names;
    this.scope = scope;
  }

  public static Plan translate(Op op, ActiveDataset dataset, Fetcher fetcher) {
    return translate(op, dataset, fetcher, false);
  }

  /// The same, for a query that may have [Parameters].
  public static Plan translate(
      Op op, ActiveDataset dataset, Fetcher fetcher, boolean hasParameters) {
    return new Translator(
            dataset, fetcher, null, new Names(hasParameters), dataset.defaultScope(), false)
        .whole(op);
  }

  /// Translates with Jena's extensions, for one execution of a host's.
  public static Plan translate(Op op, ActiveDataset dataset, Host host) {
    GraphAliases.refuseAsValues(op);
    return new Translator(
            dataset, Fetcher.NONE, host, new Names(false), dataset.defaultScope(), false)
        .whole(HostOperators.prepare(PlainOperators.of(op), host));
  }

  private Plan whole(Op op) {
    Plan plan = modifiers(op, true);
    return names.hasSearch() ? new SearchInputs(names).supply(plan) : plan;
  }

  private Translator within(Names innerNames, Scope innerScope, boolean isLateral) {
    return new Translator(dataset, fetcher, host, innerNames, innerScope, isLateral);
  }

  private HostOperators hosted() {
    return new HostOperators(Objects.requireNonNull(host), names, scope);
  }

  Plan translate(Op op) {
    return switch (op) {
      case OpPropFunc call when TextPatterns.isSearch(call.getProperty(), host) ->
          new Plan.Join(List.of(translate(call.getSubOp()), triples().search(call)));
      case OpPropFunc call when host != null ->
          hosted().propertyFunction(call, translate(call.getSubOp()));
      case OpPath path
          when host != null && HostOperators.isNeededFor(path.getTriplePath().getPath(), host) ->
          hosted().path(path);
      case OpService service when host != null -> hosted().service(service);
      case OpUnfold unfold when host != null ->
          hosted().unfold(unfold, translate(unfold.getSubOp()));
      case OpBGP pattern -> triples().match(pattern.getPattern().getList());
      case OpPath path -> triples().match(path.getTriplePath());
      case OpTable table -> values(table.getTable());
      case OpSequence sequence -> sequence(sequence);
      case OpLateral join ->
          new Plan.Lateral(
              translate(join.getLeft()), within(names, scope, true).translate(join.getRight()));
      case OpConditional join ->
          new Plan.Lateral(
              translate(join.getLeft()),
              new Plan.LeftJoin(Plan.UNIT, translate(join.getRight()), Constant.TRUE));
      case OpJoin join -> new Plan.Join(chain(join));
      case OpUnion union -> new Plan.Union(chain(union));
      case OpLeftJoin join ->
          new Plan.LeftJoin(
              translate(join.getLeft()),
              translate(join.getRight()),
              expressions().conditions(join.getExprs()));
      case OpMinus minus -> minus(translate(minus.getLeft()), translate(minus.getRight()));
      case OpFilter filter ->
          new Plan.Filter(
              expressions().conditions(filter.getExprs()), translate(filter.getSubOp()));
      case OpExtend extend -> extend(extend);
      case OpAssign assign -> assign(assign);
      case OpGraph graph -> graph(graph);
      case OpService service -> RemoteService.plan(service, names::of, fetcher);
      case OpGroup group ->
          new Aggregates(names, expressions(), host).group(group, translate(group.getSubOp()));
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
            outermost ? this : within(names.subquery(project.getVars()), scope, lateral);
        yield new Plan.Project(
            project.getVars().stream().map(names::of).toList(),
            inner.translate(project.getSubOp()));
      }
      default -> translate(op);
    };
  }

  /// A join, in which the parts that need the host see the rows of those before them.
  private Plan sequence(OpSequence sequence) {
    List<Plan> parts = new ArrayList<>();
    for (Op element : sequence.getElements()) {
      Plan part = translate(element);
      if (host != null && !parts.isEmpty() && HostOperators.isWithin(element, host)) {
        part = new Plan.Lateral(new Plan.Join(List.copyOf(parts)), part);
        parts.clear();
      }
      parts.add(part);
    }
    return new Plan.Join(parts);
  }

  /// The algebra takes a lateral row's variables as constants, which the two sides of MINUS do not
  /// share. In Jena they do, so each side gets a copy.
  private Plan minus(Plan left, Plan right) {
    Plan kept = left;
    Plan removed = right;
    if (lateral) {
      for (Variable shared : Variables.intersection(Names.visible(left), Names.visible(right))) {
        Variable copy = names.fresh("shared");
        kept = new Plan.Extend(copy, shared, kept);
        removed = new Plan.Extend(copy, shared, removed);
      }
    }
    return new Plan.Minus(kept, removed);
  }

  /// Jena's LET is BIND, where its variable is new.
  private Plan assign(OpAssign assign) {
    Set<Var> bound = OpVars.visibleVars(assign.getSubOp());
    for (Var variable : assign.getVarExprList().getVars()) {
      if (bound.contains(variable)) {
        throw new KindredException("LET of " + variable + ", which is in use, is not supported");
      }
    }
    return translate(OpExtend.create(assign.getSubOp(), assign.getVarExprList()));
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
    Plan.Values values =
        new Plan.Values(table.getVars().stream().map(names::of).distinct().toList(), rows);
    return names.hasParameters() ? Parameters.inTable(values) : values;
  }

  private Plan extend(OpExtend last) {
    Deque<OpExtend> run = new ArrayDeque<>();
    Op below = last;
    for (; below instanceof OpExtend extend; below = extend.getSubOp()) {
      run.addFirst(extend);
    }
    Plan plan = translate(below);
    Variable solution = names.fresh("solution");
    ExpressionTranslator expressions =
        new ExpressionTranslator(names, this::translate, solution, host, functionScope());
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
      plan = new Plan.Extend(solution, Builtin.BNODE.call(), plan);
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
    Function<Scope, Plan> body = inner -> within(names, inner, lateral).translate(graph.getSubOp());
    return switch (names.operand(graph.getNode())) {
      case Constant(Term name) -> GraphPatterns.named(name, dataset, host != null, names, body);
      case Variable variable -> GraphPatterns.each(variable, dataset, host != null, names, body);
    };
  }

  private ExpressionTranslator expressions() {
    return new ExpressionTranslator(names, this::translate, null, host, functionScope());
  }

  /// The graph that a host's function reads. Without FROM, TDB2 gives the default graph, also
  /// inside GRAPH.
  private Scope functionScope() {
    return dataset.named() == null ? dataset.namedDefault() : scope;
  }

  private TriplePatterns triples() {
    return new TriplePatterns(names, scope, host);
  }
}
