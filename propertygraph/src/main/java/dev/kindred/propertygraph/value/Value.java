package dev.kindred.propertygraph.value;

import dev.kindred.store.term.Term;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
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
      case Moment(LocalDate _) -> Type.DATE;
      case Moment(LocalTime _) -> Type.LOCAL_TIME;
      case Moment(OffsetTime _) -> Type.ZONED_TIME;
      case Moment(LocalDateTime _) -> Type.LOCAL_DATETIME;
      case Moment _ -> Type.ZONED_DATETIME;
      case Duration _ -> Type.DURATION;
      case Point _ -> Type.POINT;
      case Bytes _ -> Type.BYTES;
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

  /// A date, a time or both. Its string is Cypher's, which [TemporalText] reads.
  ///
  /// @param time a [LocalDate], [LocalTime], [OffsetTime], [LocalDateTime] or [ZonedDateTime]
  record Moment(Temporal time) implements Value {
    @Override
    public String toString() {
      return TemporalText.write(time);
    }
  }

  /// An amount of time, in three units that have no fixed ratio. Its string is Cypher's, which
  /// [TemporalText] reads.
  ///
  /// @param nanoseconds is brought between 0 and 999,999,999, also in a negative duration
  record Duration(long months, long days, long seconds, int nanoseconds) implements Value {
    public Duration {
      long carried = Math.floorDiv(nanoseconds, 1_000_000_000);
      if (carried > 0 ? seconds > Long.MAX_VALUE - carried : seconds < Long.MIN_VALUE - carried) {
        throw StatementException.argument("A duration cannot be that long");
      }
      seconds += carried;
      nanoseconds = Math.floorMod(nanoseconds, 1_000_000_000);
    }

    @Override
    public String toString() {
      return TemporalText.write(this);
    }
  }

  /// A place. Its string is Cypher's, which [Points] reads.
  ///
  /// @param srid the number of its coordinate reference system
  /// @param coordinates x or longitude, y or latitude, and perhaps z or height
  record Point(int srid, List<Double> coordinates) implements Value {
    public Point {
      coordinates = Points.checked(srid, coordinates);
    }

    public Points.Crs crs() {
      return Points.Crs.of(srid);
    }

    @Override
    public String toString() {
      return Points.write(this);
    }
  }

  /// A byte array, which nothing may change. Its string is Base64.
  record Bytes(byte[] value) implements Value {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Bytes bytes && Arrays.equals(value, bytes.value);
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(value);
    }

    @Override
    public String toString() {
      return Base64.getEncoder().encodeToString(value);
    }
  }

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
