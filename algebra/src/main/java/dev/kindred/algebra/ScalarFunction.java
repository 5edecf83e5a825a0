package dev.kindred.algebra;

import dev.kindred.store.term.Term;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// A function that a front end supplies. Many threads may call it at once.
public interface ScalarFunction {
  /// The result, or null for an error. An argument is null where it is unbound or an error.
  @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation);

  /// Runs the calls for one batch of rows. A function that needs a certain thread goes there once.
  default void runBatch(Runnable calls) {
    calls.run();
  }

  /// Whether equal arguments give equal results within one run of a query.
  boolean isDeterministic();

  /// Whether a cluster can send it to another node, where it gives the same results. `rpc` must
  /// then know how to write it.
  default boolean isPortable() {
    return false;
  }

  /// Whether some value makes it throw, and so end the query. One that does not may be tried on
  /// rows that the query would never have shown it.
  default boolean mayThrow() {
    return true;
  }

  /// Whether it never gives null.
  default boolean isTotal() {
    return false;
  }

  /// Whether its result depends only on its arguments' sorts, datatypes and languages.
  default boolean ignoresText() {
    return false;
  }

  /// The predicate that it reads of its last argument, in the default graph. Where that has one
  /// value, a literal, the literal must serve as the result. All resources that have none get the
  /// same.
  default Optional<Term> property() {
    return Optional.empty();
  }

  /// Whether a literal of the [#property] that has a datatype gives its text, and not itself. If
  /// that holds for any datatype, it must for `xsd:date`.
  default boolean readsAsText(String datatype) {
    return false;
  }

  /// Whether the [#property] is instead that of the reifier of a triple, whose subject, predicate
  /// and object are its arguments. A triple with no reifier then gets what a resource with no value
  /// does.
  default boolean readsAnnotation() {
    return false;
  }

  /// What lists the terms that its second argument holds, if it only tests whether the first is the
  /// same as one of them. Where none is, a null among them makes the result null.
  default Optional<Function<Term, List<@Nullable Term>>> members() {
    return Optional.empty();
  }

  /// Whether the engine answers most calls from ids alone.
  default boolean worksOnIds() {
    return property().isPresent() || members().isPresent();
  }

  /// What an IRI must start with, as the value of a call's one variable, for the call to be true.
  default Optional<String> requiredPrefix(List<Expression> arguments) {
    return Optional.empty();
  }

  /// The terms for which, as its one argument, it is true, if it is true for no other.
  default Optional<List<Term>> acceptedTerms() {
    return Optional.empty();
  }

  /// The keys of the two values that a call compares, if it is true only where they are equal.
  default Optional<JoinKeys> joinKeys(List<Expression> arguments) {
    return Optional.empty();
  }

  /// The limits that a call, where it is true, puts on expressions that read some variables.
  default List<RangeBound> rangeBounds(List<Expression> arguments, Set<Variable> variables) {
    return List.of();
  }

  /// How a plan shows a call, given how it shows the arguments.
  String describe(List<String> arguments);
}
