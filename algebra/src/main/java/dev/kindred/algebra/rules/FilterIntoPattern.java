package dev.kindred.algebra.rules;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/// Makes conditions on a pattern's variables part of the pattern, where the search places them.
///
/// Equality with IRIs or strings, and IN, become lists of candidates to start from. Equality with a
/// number does not: `1` equals `01` and `1.0`.
final class FilterIntoPattern implements Rule {
  @Override
  public Optional<Plan> apply(Plan plan) {
    if (!(plan instanceof Plan.Filter(Expression condition, Plan.Pattern input))) {
      return Optional.empty();
    }
    Plan.Pattern pattern = input;
    Set<Variable> bound = Variables.named(pattern);
    List<Expression> inside = new ArrayList<>(pattern.conditions());
    List<Expression> staying = new ArrayList<>();
    List<Expression> conjuncts = Expressions.conjuncts(condition);
    for (Expression conjunct : conjuncts) {
      Set<Variable> read = Expressions.variables(conjunct);
      List<Term> terms = new ArrayList<>();
      if (!bound.containsAll(read)
          || Expressions.hasExists(conjunct)
          || !Expressions.isDeterministic(conjunct)) {
        staying.add(conjunct);
      } else if (read.size() == 1 && listsTerms(conjunct, terms)) {
        pattern = pattern.limitedTo(read.iterator().next(), terms);
      } else {
        inside.add(conjunct);
      }
    }
    return staying.size() == conjuncts.size()
        ? Optional.empty()
        : Optional.of(Plans.filtered(pattern.withConditions(inside), staying));
  }

  /// Whether the condition holds just where its variable is one of some terms, which it adds.
  private static boolean listsTerms(Expression condition, List<Term> terms) {
    if (condition instanceof Expression.Or or) {
      return or.operands().stream().allMatch(operand -> listsTerms(operand, terms));
    }
    List<Expression> sides = Expressions.operands(condition);
    if (condition instanceof Expression.Call call
        && sides.size() == 1
        && sides.getFirst() instanceof Variable) {
      Optional<List<Term>> accepted = call.function().acceptedTerms();
      accepted.ifPresent(terms::addAll);
      return accepted.isPresent();
    }
    if (!isEquality(condition) || sides.stream().noneMatch(Variable.class::isInstance)) {
      return false;
    }
    for (Expression side : sides) {
      if (side instanceof Constant(Term term)
          && (condition instanceof Expression.SameTerm || equalsOnlyItself(term))) {
        return terms.add(term);
      }
    }
    return false;
  }

  static boolean isEquality(Expression condition) {
    return condition instanceof Expression.SameTerm
        || (condition instanceof Expression.Compare compare
            && compare.comparison() == Expression.Comparison.EQUAL);
  }

  private static boolean equalsOnlyItself(Term term) {
    return term instanceof Term.Iri || (term instanceof Term.Literal literal && literal.isString());
  }
}
