package dev.kindred.sparql.translate;

import dev.kindred.store.KindredException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpVisitorBase;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpLateral;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.walker.Walker;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_Equals;
import org.apache.jena.sparql.expr.E_LogicalAnd;
import org.apache.jena.sparql.expr.E_LogicalOr;
import org.apache.jena.sparql.expr.E_OneOf;
import org.apache.jena.sparql.expr.E_SameTerm;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprVisitorBase;

/// Jena's names for the default graph and for the merge of the named graphs.
final class GraphAliases extends OpVisitorBase {
  private final Map<Node, Node> values = new HashMap<>();
  private final Map<Node, Node> tested = new HashMap<>();
  private final Set<Node> graphs = new HashSet<>();

  /// The names after GRAPH into which TDB2 puts the values of the rows before.
  private final Set<Node> substituted = new HashSet<>();

  private boolean hasPath;

  private GraphAliases() {}

  static boolean isAlias(Node name) {
    return Quad.isUnionGraph(name) || Quad.isDefaultGraph(name);
  }

  /// Refuses a query that gives an alias to GRAPH through a variable, in the places where TDB2's
  /// optimizer happens to put the value in the variable's place. Elsewhere neither finds the graph.
  static void refuseAsValues(Op op) {
    GraphAliases found = new GraphAliases();
    Walker.walk(op, found, new ExprVisitorBase());
    refuse(found.values, found.substituted);
    refuse(found.tested, found.graphs);
  }

  private static void refuse(Map<Node, Node> aliases, Set<Node> variables) {
    aliases.forEach(
        (variable, alias) -> {
          if (variables.contains(variable)) {
            throw new KindredException(
                "<"
                    + alias
                    + "> as the value of "
                    + variable
                    + " is not supported; write GRAPH <"
                    + alias
                    + ">");
          }
        });
  }

  private void note(Var variable, Node value) {
    if (isAlias(value)) {
      values.put(variable, value);
    }
  }

  @Override
  public void visit(OpGraph graph) {
    graphs.add(graph.getNode());
    if (hasPath) {
      substituted.add(graph.getNode());
    }
  }

  @Override
  public void visit(OpPath path) {
    hasPath = true;
  }

  @Override
  public void visit(OpLeftJoin join) {
    substituted.addAll(graphs);
  }

  @Override
  public void visit(OpLateral join) {
    substituted.addAll(graphs);
  }

  @Override
  public void visit(OpFilter filter) {
    filter.getExprs().forEach(this::noteTest);
  }

  private void noteTest(Expr test) {
    if (test instanceof E_LogicalAnd || test instanceof E_LogicalOr) {
      test.getFunction().getArgs().forEach(this::noteTest);
    } else if (test instanceof E_Equals || test instanceof E_SameTerm || test instanceof E_OneOf) {
      for (Expr operand : test.getFunction().getArgs()) {
        if (operand.isConstant() && isAlias(operand.getConstant().asNode())) {
          test.getVarsMentioned().forEach(each -> tested.put(each, operand.getConstant().asNode()));
        }
      }
    }
  }

  @Override
  public void visit(OpTable table) {
    table.getTable().rows().forEachRemaining(row -> row.forEach(this::note));
  }

  @Override
  public void visit(OpExtend extend) {
    extend
        .getVarExprList()
        .forEachVarExpr(
            (variable, value) -> {
              if (value.isConstant()) {
                note(variable, value.getConstant().asNode());
              }
            });
  }
}
