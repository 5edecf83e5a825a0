package dev.kindred.gremlin.translate.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.TableFunction;
import dev.kindred.gremlin.structure.KindredVertex;
import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Neighbours;
import dev.kindred.store.term.Term;
import dev.kindred.store.view.Way;
import dev.kindred.typestats.NeighbourList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/// Functions that give rows of one column, and decode none of their arguments.
public sealed interface IdFunction extends TableFunction {
  /// The function for one thread.
  TableFunction.OnIds open(PropertyGraph graph);

  @Override
  default Optional<TableFunction.OnIds> onIds(Evaluation evaluation) {
    return Optional.of(open(Context.EACH_RUN.in(evaluation)));
  }

  @Override
  default void apply(@Nullable Term[] arguments, Evaluation evaluation, Table rows) {
    PropertyGraph graph = Context.EACH_RUN.in(evaluation);
    open(graph)
        .apply(
            Arrays.stream(arguments)
                .mapToLong(term -> term == null ? Dictionary.NONE : graph.id(term))
                .toArray(),
            rows);
  }

  @Override
  default double expectedRows() {
    return 1;
  }

  @Override
  default boolean isTotal() {
    return true;
  }

  private static Neighbours objects(PropertyGraph graph, Term predicate) {
    return new Way(graph.id(predicate), Direction.FORWARD)
        .edges(graph.graph())
        .neighboursOneByOne();
  }

  private static boolean emit(long id, Table rows) {
    rows.setStored(0, id);
    return rows.emit();
  }

  /// Its argument, if that is a vertex. The holder of an edge's properties has properties too.
  record IfVertex() implements IdFunction {
    @Override
    public TableFunction.OnIds open(PropertyGraph graph) {
      LongPredicate isNode = graph.nodeTest();
      return (arguments, rows) -> {
        if (isNode.test(arguments[0])) {
          emit(arguments[0], rows);
        }
      };
    }

    @Override
    public String describe(List<String> arguments) {
      return "vertex " + arguments.getFirst();
    }
  }

  /// The first of its two arguments if that is bound, and otherwise the second.
  record FirstBound() implements IdFunction {
    @Override
    public TableFunction.OnIds open(PropertyGraph graph) {
      return (arguments, rows) -> emit(arguments[arguments[0] == Dictionary.NONE ? 1 : 0], rows);
    }

    @Override
    public String describe(List<String> arguments) {
      return String.join(" or else ", arguments);
    }
  }

  /// Each value of a vertex's property. Unlike a pattern's edge, it keeps the order of the rows.
  record EachValue(String name, Term key) implements IdFunction {
    @Override
    public TableFunction.OnIds open(PropertyGraph graph) {
      Neighbours objects = objects(graph, key);
      return (arguments, rows) -> {
        NeighbourList values = NeighbourList.of(objects, arguments[0]);
        for (long index = 0; index < values.size(); index++) {
          if (!graph.isResource(values.get(index)) && !emit(values.get(index), rows)) {
            return;
          }
        }
      };
    }

    @Override
    public String describe(List<String> arguments) {
      return "values " + arguments.getFirst() + "." + name;
    }
  }

  /// A vertex's label.
  record VertexLabel() implements IdFunction {
    @Override
    public TableFunction.OnIds open(PropertyGraph graph) {
      Neighbours types = objects(graph, Mapping.RDF_TYPE);
      Map<List<Long>, Term> known = new HashMap<>();
      return (arguments, rows) -> {
        NeighbourList classes = NeighbourList.of(types, arguments[0]);
        List<Long> ids = new ArrayList<>(2);
        for (long index = 0; index < classes.size(); index++) {
          ids.add(classes.get(index));
        }
        rows.set(
            0,
            known.computeIfAbsent(
                ids,
                _ ->
                    Term.Literal.string(
                        KindredVertex.label(
                            graph.labels(new Value.Node(graph.term(arguments[0])))))));
        rows.emit();
      };
    }

    @Override
    public String describe(List<String> arguments) {
      return "label " + arguments.getFirst();
    }
  }
}
