package dev.kindred.gremlin.translate.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.gremlin.structure.GremlinValues;
import dev.kindred.propertygraph.graph.Elements;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.graph.Surroundings;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.term.Term;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.jspecify.annotations.Nullable;

/// The object of a vertex's property, or of an edge's. An edge is given as its triple, and then its
/// holder if it may have parallels. The engine reads a single object by itself, a batch at a time.
///
/// @param mayThrow whether it is an error for a vertex to have several. Otherwise the first is
///   taken. An edge's several are one list.
public record PropertyOf(String name, Term key, boolean readsAnnotation, boolean mayThrow)
    implements Pure {
  @Override
  public Optional<Term> property() {
    return Optional.of(key);
  }

  @Override
  public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    List<Term> terms = Arrays.stream(arguments).flatMap(Stream::ofNullable).toList();
    // A search may try a literal before an edge rules it out.
    if (terms.size() < arguments.length || !Literals.isResource(terms.getFirst())) {
      return null;
    }
    PropertyGraph graph = Context.EACH_RUN.in(evaluation);
    Value.Entity entity =
        terms.size() == 1
            ? new Value.Node(terms.getFirst())
            : graph.relationship(
                new Term.TripleTerm(terms.get(0), terms.get(1), terms.get(2)),
                readsAnnotation ? Term.FALSE : terms.getLast());
    List<Surroundings.Stored> found =
        new Surroundings(new Elements(graph.schema())).properties(entity, List.of(name));
    if (found.isEmpty()) {
      return null;
    }
    List<Term> objects = found.getFirst().objects();
    if (objects.size() > 1 && entity instanceof Value.Relationship) {
      return GremlinValues.toTerm(
          key, objects.stream().map(each -> GremlinValues.toJava(key, each)).toList());
    }
    if (objects.size() > 1 && mayThrow) {
      throw Vertex.Exceptions.multiplePropertiesExistForProvidedKey(name);
    }
    return objects.getFirst();
  }

  @Override
  public String title() {
    return name;
  }

  @Override
  public String describe(List<String> arguments) {
    String element = String.join(", ", arguments);
    return (arguments.size() == 1 ? element : "edge(" + element + ")") + "." + name;
  }
}
