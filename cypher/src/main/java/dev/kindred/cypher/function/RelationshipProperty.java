package dev.kindred.cypher.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.propertygraph.graph.GraphSource;
import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.store.term.Term;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Reads a property of the relationship that has some subject, predicate and object, and perhaps a
/// holder. The engine mostly does that by itself, a batch at a time.
///
/// @param isTotal whether it gives [ValueTerms#NULL] for null, and so always a term
public record RelationshipProperty(
    String name, Term key, boolean readsAnnotation, GraphSource graph, boolean isTotal)
    implements ScalarFunction {
  @Override
  public Optional<Term> property() {
    return Optional.of(key);
  }

  @Override
  public boolean readsAsText(String datatype) {
    return Mapping.readsAsText(key, datatype);
  }

  @Override
  public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    List<Term> terms = Arrays.stream(arguments).flatMap(Stream::ofNullable).toList();
    PropertyGraph now = graph.in(evaluation);
    // A search may try a literal before an edge rules it out.
    Value value =
        terms.size() < arguments.length
                || terms.getFirst() instanceof Term.Literal
                || terms.getFirst() instanceof Term.TripleTerm
            ? Value.Null.NULL
            : now.property(Operators.relationship(terms, now), name);
    return isTotal ? ValueTerms.toTerm(value) : ValueTerms.toTermOrNull(value);
  }

  @Override
  public boolean isDeterministic() {
    return true;
  }

  @Override
  public String describe(List<String> arguments) {
    return "relationship(" + String.join(", ", arguments) + ")." + name;
  }
}
