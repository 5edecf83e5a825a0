package dev.kindred.sparql.function;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Scope;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.jena.graph.Graph;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.util.Context;
import org.jspecify.annotations.Nullable;

/// The Jena program that has asked one query of an embedded dataset. It supplies what standard
/// SPARQL lacks: its settings, the code that it has registered, and the data as that code sees it.
public interface Host {
  /// The execution's settings and registries.
  Context context();

  /// The store, as it was when the query started.
  DatasetGraph dataset();

  /// The merge of some of that dataset's graphs.
  Graph graph(Scope.Merged scope);

  /// Runs code on the thread that reads the results, where Jena would run it: one call at a time,
  /// in that thread's transaction.
  <T> T call(Supplier<T> code);

  default void run(Runnable code) {
    boolean _ =
        call(
            () -> {
              code.run();
              return true;
            });
  }

  /// The graph that a scope stands for. If the scope has a graph variable, the last of the
  /// arguments is its value, as [#withGraph] arranges.
  default Graph activeGraph(Scope scope, @Nullable Term[] arguments) {
    if (scope instanceof Scope.Merged merged) {
      return graph(merged);
    }
    Term name = arguments[arguments.length - 1];
    return graph(new Scope.Merged(false, name == null ? List.of() : List.of(name)));
  }

  /// Some arguments, and after them the scope's graph variable if it has one.
  static List<Expression> withGraph(List<? extends Expression> arguments, Scope scope) {
    List<Expression> all = new ArrayList<>(arguments);
    if (scope instanceof Scope.Each each) {
      all.add(each.graph());
    }
    return List.copyOf(all);
  }

  /// Whether an object's class comes with Jena, and so needs no particular thread.
  static boolean isJenas(Object code) {
    return code.getClass().getName().startsWith("org.apache.jena.");
  }
}
