package dev.kindred.gremlin.translate.function;

import dev.kindred.algebra.TermOrder;
import dev.kindred.functions.column.Dialect;
import dev.kindred.gremlin.structure.GremlinValues;
import dev.kindred.propertygraph.graph.Namespace;
import dev.kindred.store.term.Term;
import org.apache.tinkerpop.gremlin.process.traversal.Order;
import org.jspecify.annotations.Nullable;

/// Gremlin's values as the terms of a plan's rows, which all read as one of our own keys' would.
public enum Literals implements TermOrder, Dialect {
  ORDER;

  /// A key under which a literal reads as its datatype says.
  public static final Term OWN_KEY = Namespace.KEY.iri("");

  public static @Nullable Object toJava(Term term) {
    return GremlinValues.toJava(OWN_KEY, term);
  }

  static Term truth(boolean holds) {
    return holds ? Term.TRUE : Term.FALSE;
  }

  static boolean isResource(@Nullable Term term) {
    return term instanceof Term.Iri || term instanceof Term.BlankNode;
  }

  @Override
  public Key key(Term term) {
    return new Sorted(toJava(term));
  }

  @Override
  public boolean hasSchemaTypes() {
    return false;
  }

  @Override
  public String write(double number) {
    return Double.toString(number).replace("Infinity", "INF");
  }

  private record Sorted(@Nullable Object value) implements Key {
    @Override
    public int compareTo(Key other) {
      return Order.asc.compare(value, ((Sorted) other).value);
    }
  }
}
