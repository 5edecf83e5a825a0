package dev.kindred.sparql.update;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.algebra.Variable;
import dev.kindred.functions.xpath.Builtin;
import dev.kindred.store.KindredException;
import dev.kindred.store.term.Term;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// STRLANG, STRLANGDIR or STRDT, where its result is inserted. In a query a malformed literal is an
/// error that leaves its variable unbound. Here that would skip the triple, and a DELETE beside it
/// would lose the old value, so the update fails.
record InsertedLiteral(Builtin function) implements ScalarFunction {
  private static final Set<Builtin> MAKERS =
      Set.of(Builtin.STRLANG, Builtin.STRLANGDIR, Builtin.STRDT);

  /// A plan in which the bindings of some variables to those functions fail in that way.
  static Plan guard(Plan plan, Collection<Variable> inserted) {
    Plan below =
        Plans.withInputs(
            plan, Plans.inputs(plan).stream().map(input -> guard(input, inserted)).toList());
    return below instanceof Plan.Extend(Variable variable, Expression.Call call, Plan input)
            && call.function() instanceof Builtin builtin
            && MAKERS.contains(builtin)
            && inserted.contains(variable)
        ? new Plan.Extend(
            variable, new Expression.Call(new InsertedLiteral(builtin), call.arguments()), input)
        : below;
  }

  @Override
  public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    Term result = function.apply(arguments, evaluation);
    if (result != null || !(arguments[0] instanceof Term.Literal text && text.isString())) {
      return result;
    }
    if (function == Builtin.STRDT && arguments[1] instanceof Term.Iri datatype) {
      throw new KindredException(
          "Cannot insert " + text + ": the datatype " + datatype + " needs a language tag");
    }
    if (function != Builtin.STRDT
        && Stream.of(arguments)
            .allMatch(each -> each instanceof Term.Literal part && part.isString())) {
      String tag =
          Stream.of(arguments)
              .skip(1)
              .map(part -> ((Term.Literal) Objects.requireNonNull(part)).lexicalForm())
              .collect(Collectors.joining("--"));
      // An empty tag is what LANG gives for a plain string, and has always left the result unbound.
      if (!tag.isEmpty()) {
        throw new KindredException(
            "Cannot insert " + text + ": '" + tag + "' is not a well-formed language tag");
      }
    }
    return null;
  }

  @Override
  public boolean isDeterministic() {
    return true;
  }

  @Override
  public String describe(List<String> arguments) {
    return function.describe(arguments);
  }
}
