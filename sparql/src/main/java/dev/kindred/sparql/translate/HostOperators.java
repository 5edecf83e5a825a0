package dev.kindred.sparql.translate;

import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.sparql.function.Host;
import dev.kindred.sparql.function.HostOperator;
import dev.kindred.store.KindredException;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.query.ARQ;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpVars;
import org.apache.jena.sparql.algebra.OpVisitorBase;
import org.apache.jena.sparql.algebra.Transform;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpPropFunc;
import org.apache.jena.sparql.algebra.op.OpService;
import org.apache.jena.sparql.algebra.op.OpUnfold;
import org.apache.jena.sparql.algebra.optimize.TransformJoinStrategy;
import org.apache.jena.sparql.algebra.optimize.TransformMergeBGPs;
import org.apache.jena.sparql.algebra.optimize.TransformPathFlatten;
import org.apache.jena.sparql.algebra.optimize.TransformPropertyFunction;
import org.apache.jena.sparql.algebra.walker.Walker;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.iterator.QueryIterPath;
import org.apache.jena.sparql.engine.iterator.QueryIterUnfold;
import org.apache.jena.sparql.expr.ExprVisitorBase;
import org.apache.jena.sparql.path.P_Inverse;
import org.apache.jena.sparql.path.P_NegPropSet;
import org.apache.jena.sparql.path.P_OneOrMore1;
import org.apache.jena.sparql.path.P_Path0;
import org.apache.jena.sparql.path.P_Path1;
import org.apache.jena.sparql.path.P_Path2;
import org.apache.jena.sparql.path.P_ZeroOrMore1;
import org.apache.jena.sparql.path.P_ZeroOrOne;
import org.apache.jena.sparql.path.Path;
import org.apache.jena.sparql.pfunction.PropFuncArg;
import org.apache.jena.sparql.pfunction.PropertyFunction;
import org.apache.jena.sparql.pfunction.PropertyFunctionFactory;
import org.apache.jena.sparql.pfunction.PropertyFunctionRegistry;
import org.apache.jena.sparql.service.ServiceExec;
import org.apache.jena.sparql.util.VarUtils;

/// Translates what only a [Host] can run: property functions, paths that use them or Jena's own
/// syntax, SERVICE, and UNFOLD.
///
/// Their rows depend on which variables are bound when they run. Jena's optimizer decides that, by
/// turning a join into a sequence in which each part sees the rows before it. The same decision is
/// made here, and such a sequence becomes a lateral join.
record HostOperators(Host host, Names names, Scope scope) {
  /// Makes property functions, and the order in which they see variables, explicit.
  static Op prepare(Op op, Host host) {
    if (!isWithin(op, host)) {
      return op;
    }
    List<Transform> steps =
        new ArrayList<>(List.of(new TransformPathFlatten(), new TransformMergeBGPs()));
    if (host.context().isTrueOrUndef(ARQ.propertyFunctions)) {
      steps.add(new TransformPropertyFunction(host.context()));
    }
    steps.add(
        new TransformJoinStrategy() {
          @Override
          public Op transform(OpJoin join, Op left, Op right) {
            return isWithin(right, host)
                ? super.transform(join, left, right)
                : join.copy(left, right);
          }

          @Override
          public Op transform(OpLeftJoin join, Op left, Op right) {
            return isWithin(right, host)
                ? super.transform(join, left, right)
                : join.copy(left, right);
          }
        });
    Op prepared = op;
    for (Transform step : steps) {
      prepared = Transformer.transformSkipService(step, prepared);
    }
    return prepared;
  }

  /// Whether any part of an operator, or of the patterns in its expressions, needs the host.
  static boolean isWithin(Op op, Host host) {
    boolean[] found = {false};
    Walker.walk(
        op,
        new OpVisitorBase() {
          @Override
          public void visit(OpBGP pattern) {
            pattern.getPattern().forEach(each -> found[0] |= isFunction(each.getPredicate(), host));
          }

          @Override
          public void visit(OpPath path) {
            found[0] |= isNeededFor(path.getTriplePath().getPath(), host);
          }

          @Override
          public void visit(OpPropFunc function) {
            found[0] = true;
          }

          @Override
          public void visit(OpService service) {
            found[0] = true;
          }
        },
        new ExprVisitorBase());
    return found[0];
  }

  static boolean isNeededFor(Path path, Host host) {
    return switch (path) {
      case P_Path0 link -> isFunction(link.getNode(), host);
      case P_NegPropSet _ -> false;
      case P_Path2 pair -> isNeededFor(pair.getLeft(), host) || isNeededFor(pair.getRight(), host);
      case P_Inverse _, P_ZeroOrOne _, P_ZeroOrMore1 _, P_OneOrMore1 _ ->
          isNeededFor(((P_Path1) path).getSubPath(), host);
      default -> true;
    };
  }

  private static boolean isFunction(Node predicate, Host host) {
    return predicate.isURI()
        && !TextPatterns.isSearch(predicate, host)
        && host.context().isTrueOrUndef(ARQ.propertyFunctions)
        && PropertyFunctionRegistry.chooseRegistry(host.context()).manages(predicate.getURI());
  }

  private PropertyFunction function(String iri) {
    PropertyFunctionFactory factory =
        PropertyFunctionRegistry.chooseRegistry(host.context()).get(iri);
    if (factory == null) {
      throw new KindredException("The property function <" + iri + "> is not registered");
    }
    return factory.create(iri);
  }

  Plan propertyFunction(OpPropFunc call, Plan input) {
    String iri = call.getProperty().getURI();
    PropertyFunction function = function(iri);
    PropFuncArg subject = call.getSubjectArgs();
    PropFuncArg object = call.getObjectArgs();
    Graph graph = host.activeGraph(scope, new Term[1]);
    function.build(
        subject,
        call.getProperty(),
        object,
        ExecutionContext.create(host.dataset(), graph, host.context()));
    Set<Var> variables = new LinkedHashSet<>();
    PropFuncArg.addVars(variables, subject);
    PropFuncArg.addVars(variables, object);
    return plan(
        "<" + iri + ">",
        variables,
        (row, execution) -> function.exec(row, subject, call.getProperty(), object, execution),
        !Host.isJenas(function),
        input);
  }

  Plan path(OpPath op) {
    return plan(
        op.getTriplePath().getPath().toString(),
        OpVars.visibleVars(op),
        (row, execution) -> new QueryIterPath(op.getTriplePath(), row, execution),
        hasProgramsFunction(op.getTriplePath().getPath()),
        Plan.UNIT);
  }

  private boolean hasProgramsFunction(Path path) {
    return switch (path) {
      case P_Path0 link when isFunction(link.getNode(), host) ->
          !Host.isJenas(function(link.getNode().getURI()));
      case P_Path1 one -> hasProgramsFunction(one.getSubPath());
      case P_Path2 pair ->
          hasProgramsFunction(pair.getLeft()) || hasProgramsFunction(pair.getRight());
      default -> false;
    };
  }

  Plan service(OpService op) {
    Set<Var> variables = new LinkedHashSet<>(OpVars.visibleVars(op.getSubOp()));
    VarUtils.addVar(variables, op.getService());
    // The row's values are put into the pattern's filters too.
    Walker.walk(
        op.getSubOp(),
        new OpVisitorBase() {
          @Override
          public void visit(OpFilter filter) {
            variables.addAll(filter.getExprs().getVarsMentioned());
          }
        });
    return plan(
        "SERVICE " + op.getService(),
        variables,
        (row, execution) -> ServiceExec.exec(op, row, execution),
        true,
        Plan.UNIT);
  }

  Plan unfold(OpUnfold op, Plan input) {
    Set<Var> variables = new LinkedHashSet<>(op.getExpr().getVarsMentioned());
    Stream.of(op.getVar1(), op.getVar2()).filter(Objects::nonNull).forEach(variables::add);
    return plan(
        "UNFOLD",
        variables,
        (row, execution) ->
            new QueryIterUnfold(row, op.getExpr(), op.getVar1(), op.getVar2(), execution),
        true,
        input);
  }

  /// Each variable may be bound before the operator or by it, so its rows come in fresh columns,
  /// which are then joined to the variables.
  private Plan plan(
      String name,
      Set<Var> used,
      BiFunction<QueryIterator, ExecutionContext, QueryIterator> operator,
      boolean needsCaller,
      Plan input) {
    List<Var> variables = List.copyOf(used);
    List<Variable> own = variables.stream().map(names::of).toList();
    List<Variable> columns = variables.stream().map(_ -> names.fresh("column")).toList();
    Plan plan =
        new Plan.Unnest(
            columns,
            new HostOperator(name, variables, operator, needsCaller, host, scope),
            Host.withGraph(own, scope),
            input);
    for (int index = 0; index < own.size(); index++) {
      plan = new Plan.Lateral(plan, new Plan.Extend(own.get(index), columns.get(index), Plan.UNIT));
    }
    return plan;
  }
}
