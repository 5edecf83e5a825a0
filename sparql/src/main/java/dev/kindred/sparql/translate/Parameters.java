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
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/// The variables that stand for constants in a query that is planned once for many of them. Every
/// subquery sees them, and `*` does not.
public final class Parameters {
  /// A character that SPARQL allows in a name. The translator must be told to look for it, so a
  /// user's variable may still have it.
  private static final String MARK = "\uFDCF";

  private static final String IN_TABLE = "urn:x-kindred:" + MARK;

  private Parameters() {}

  /// How a query's text names a parameter.
  public static String write(int number) {
    return "?" + MARK + number;
  }

  /// How it names one in the rows of VALUES, where SPARQL allows no variable.
  public static String writeInTable(int number) {
    return "<" + IN_TABLE + number + ">";
  }

  /// Whether an IRI would be taken for a parameter there.
  public static boolean isReserved(String iri) {
    return iri.startsWith(IN_TABLE);
  }

  /// A table's rows as bindings, if any has a parameter.
  static Plan inTable(Plan.Values table) {
    List<Plan> rows = new ArrayList<>();
    boolean any = false;
    for (Map<Variable, Term> row : table.rows()) {
      Plan plan = Plan.UNIT;
      for (Variable variable : table.variables()) {
        Term term = row.get(variable);
        if (term instanceof Term.Iri(String iri) && isReserved(iri)) {
          plan = new Plan.Extend(variable, variable(MARK + iri.substring(IN_TABLE.length())), plan);
          any = true;
        } else if (term != null) {
          plan = new Plan.Extend(variable, new Constant(term), plan);
        }
      }
      rows.add(plan);
    }
    return !any ? table : rows.size() == 1 ? rows.getFirst() : new Plan.Union(rows);
  }

  public static boolean isParameter(String name) {
    return name.startsWith(MARK);
  }

  public static Variable variable(int number) {
    return variable(MARK + number);
  }

  /// The parameter that a variable's name would stand for.
  public static Variable variable(String name) {
    return new Variable("?" + name);
  }

  /// The variables that a plan uses where a constant would be planned much better, or would mean
  /// something else: anywhere but in an expression, as a path's end, as a subject, and as an object
  /// that is no class. So are those that it copies to a predicate or a class.
  public static Set<Variable> unfitIn(Plan plan) {
    List<Plan> parts = new ArrayList<>();
    addParts(plan, parts);
    Set<Variable> schema = new HashSet<>();
    Set<Variable> unfit = new HashSet<>();
    for (Plan part : parts) {
      if (part instanceof Plan.Pattern pattern) {
        pattern.edges().forEach(edge -> addSchema(edge, schema));
      } else if (!(part instanceof Plan.Closure)) {
        unfit.addAll(Variables.named(part));
      }
    }
    for (Plan part : parts) {
      if (part instanceof Plan.Extend(Variable copy, Variable source, _) && schema.contains(copy)) {
        unfit.add(source);
      }
    }
    unfit.addAll(schema);
    return unfit;
  }

  private static void addSchema(Edge edge, Set<Variable> schema) {
    if (edge.predicate() instanceof Variable predicate) {
      schema.add(predicate);
    } else if (edge.object() instanceof Variable type
        && edge.predicate().equals(new Constant(new Term.Iri(Vocabulary.RDF_TYPE)))) {
      schema.add(type);
    }
  }

  private static void addParts(Plan plan, List<Plan> parts) {
    parts.add(plan);
    Plans.inputs(plan).forEach(input -> addParts(input, parts));
    Plans.expressions(plan).forEach(expression -> addParts(expression, parts));
  }

  private static void addParts(Expression expression, List<Plan> parts) {
    if (expression instanceof Expression.Exists(Plan plan)) {
      addParts(plan, parts);
    }
    Expressions.operands(expression).forEach(operand -> addParts(operand, parts));
  }
}
