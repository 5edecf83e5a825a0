package dev.kindred.sparql.translate;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.util.Set;

/// The variables that stand for constants in a query that is planned once for many of them. Every
/// subquery sees them, and `*` does not.
public final class Parameters {
  /// A character that SPARQL allows in a name. The translator must be told to look for it, so a
  /// user's variable may still have it.
  private static final String MARK = "\uFDCF";

  private Parameters() {}

  /// How a query's text names a parameter.
  public static String write(int number) {
    return "?" + MARK + number;
  }

  public static boolean isParameter(String name) {
    return name.startsWith(MARK);
  }

  public static Variable variable(int number) {
    return variable(MARK + number);
  }

  static Variable variable(String name) {
    return new Variable("?" + name);
  }

  /// Adds the variables that a plan uses where a constant would be planned much better, or would
  /// mean something else: anywhere but in an expression, as a path's end, as a subject, and as an
  /// object that is no class.
  public static void addUnfit(Plan plan, Set<Variable> unfit) {
    if (plan instanceof Plan.Pattern pattern) {
      for (Edge edge : pattern.edges()) {
        if (edge.predicate() instanceof Variable predicate) {
          unfit.add(predicate);
        } else if (edge.object() instanceof Variable type
            && edge.predicate().equals(new Constant(new Term.Iri(Vocabulary.RDF_TYPE)))) {
          unfit.add(type);
        }
      }
    } else if (!(plan instanceof Plan.Closure)) {
      unfit.addAll(Variables.named(plan));
    }
    Plans.inputs(plan).forEach(input -> addUnfit(input, unfit));
    Plans.expressions(plan).forEach(expression -> addUnfit(expression, unfit));
  }

  private static void addUnfit(Expression expression, Set<Variable> unfit) {
    if (expression instanceof Expression.Exists(Plan plan)) {
      addUnfit(plan, unfit);
    }
    Expressions.operands(expression).forEach(operand -> addUnfit(operand, unfit));
  }
}
