package dev.kindred.propertygraph.value;

import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A Cypher value. Java's equality on it is exact; Cypher's is in [Values].
public sealed interface Value {
  default Type type() {
    return switch (this) {
      case Null _ -> Type.NULL;
      case Truth _ -> Type.BOOLEAN;
      case Whole _ -> Type.INTEGER;
      case Real _ -> Type.FLOAT;
      case Text _ -> Type.STRING;
      case Items _ -> Type.LIST;
      case Fields _ -> Type.MAP;
      case Node _ -> Type.NODE;
      case Relationship _ -> Type.RELATIONSHIP;
      case Route _ -> Type.PATH;
    };
  }

  default boolean isNull() {
    return this instanceof Null;
  }

  default boolean isTrue() {
    return equals(Truth.TRUE);
  }

  /// This value as one of a type that `taker` needs.
  default <T extends Value> T as(Class<T> type, String taker) {
    if (!type.isInstance(this)) {
      throw StatementException.mismatch(taker, type());
    }
    return type.cast(this);
  }

  enum Null implements Value {
    NULL
  }

  enum Truth implements Value {
    FALSE,
    TRUE;

    public static Truth of(boolean value) {
      return value ? TRUE : FALSE;
    }
  }

  /// An integer or a float.
  sealed interface Numeric extends Value {
    double toDouble();
  }

  record Whole(long value) implements Numeric {
    @Override
    public double toDouble() {
      return (double) value;
    }
  }

  record Real(double toDouble) implements Numeric {}

  record Text(String value) implements Value {}

  /// A list.
  record Items(List<Value> values) implements Value {
    public static Items of(Stream<? extends Value> values) {
      return new Items(values.map(Value.class::cast).toList());
    }
  }

  /// A map.
  record Fields(SortedMap<String, Value> values) implements Value {}

  /// What has properties in the graph.
  sealed interface Entity extends Value {}

  record Node(Term term) implements Entity {}

  /// A relationship is its triple. One that runs parallel to that also has a name.
  record Relationship(Term.TripleTerm triple, @Nullable Term parallel) implements Entity {
    public Node start() {
      return new Node(triple.subject());
    }

    public Node end() {
      return new Node(triple.object());
    }

    /// The end that is not `node`, or `node` for a loop.
    public Node beyond(Node node) {
      return start().equals(node) ? end() : start();
    }
  }

  /// A path.
  record Route(Node start, List<Relationship> relationships) implements Value {
    public List<Node> nodes() {
      List<Node> nodes = new ArrayList<>(List.of(start));
      relationships.forEach(relationship -> nodes.add(relationship.beyond(nodes.getLast())));
      return nodes;
    }
  }
}
