package dev.kindred.server.bolt;

import dev.kindred.cypher.Results;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// The values that PackStream has no type for, which travel as a tag and some fields.
final class Structures {
  private static final int NANOS_PER_SECOND = 1_000_000_000;

  private Structures() {}

  /// The parameter that a structure stands for.
  static Object read(int tag, List<@Nullable Object> values) {
    Fields fields = new Fields(tag, values);
    try {
      Object value =
          switch (tag) {
            case 'D' -> LocalDate.ofEpochDay(fields.whole());
            case 't' -> LocalTime.ofNanoOfDay(fields.whole());
            case 'T' -> OffsetTime.of(LocalTime.ofNanoOfDay(fields.whole()), offset(fields));
            case 'd' -> local(fields);
            case 'I' -> local(fields).toInstant(ZoneOffset.UTC).atZone(offset(fields));
            case 'i' -> local(fields).toInstant(ZoneOffset.UTC).atZone(ZoneId.of(fields.text()));
            case 'F' -> local(fields).atZone(offset(fields));
            case 'f' -> local(fields).atZone(ZoneId.of(fields.text()));
            case 'E' -> duration(fields.whole(), fields.whole(), fields.whole(), fields.whole());
            case 'X' -> new Value.Point(small(fields), List.of(fields.real(), fields.real()));
            case 'Y' ->
                new Value.Point(
                    small(fields), List.of(fields.real(), fields.real(), fields.real()));
            case 'N', 'R', 'r', 'P' ->
                throw StatementException.argument(
                    "A parameter cannot be a node, a relationship or a path");
            default ->
                throw StatementException.unsupported("A parameter with the tag 0x" + hex(tag));
          };
      fields.end();
      return value;
    } catch (DateTimeException | ArithmeticException e) {
      throw StatementException.argument("A parameter is out of range: " + e.getMessage());
    }
  }

  private static String hex(int tag) {
    return HexFormat.of().toHexDigits((byte) tag);
  }

  private static int small(Fields fields) {
    return Math.toIntExact(fields.whole());
  }

  private static ZoneOffset offset(Fields fields) {
    return ZoneOffset.ofTotalSeconds(small(fields));
  }

  private static LocalDateTime local(Fields fields) {
    return LocalDateTime.ofInstant(
        Instant.ofEpochSecond(fields.whole(), fields.whole()), ZoneOffset.UTC);
  }

  private static Value.Duration duration(long months, long days, long seconds, long nanos) {
    return new Value.Duration(
        months,
        days,
        Math.addExact(seconds, Math.floorDiv(nanos, NANOS_PER_SECOND)),
        Math.floorMod(nanos, NANOS_PER_SECOND));
  }

  /// Writes a result's value that is not one of PackStream's own.
  static void write(Object value, Packer out) {
    switch (value) {
      case Results.Node node ->
          element(out, 'N')
              .whole(node.id())
              .value(node.labels())
              .value(node.properties())
              .elementId(node.elementId());
      case Results.Relationship relationship ->
          out.structure('R', out.dialect().hasElementIds() ? 8 : 5)
              .whole(relationship.id())
              .whole(relationship.startNodeId())
              .whole(relationship.endNodeId())
              .text(relationship.type())
              .value(relationship.properties())
              .elementId(relationship.elementId())
              .elementId(relationship.startNodeElementId())
              .elementId(relationship.endNodeElementId());
      case Results.Route route -> path(route, out);
      case LocalDate date -> out.structure('D', 1).whole(date.toEpochDay());
      case LocalTime time -> out.structure('t', 1).whole(time.toNanoOfDay());
      case OffsetTime time ->
          out.structure('T', 2)
              .whole(time.toLocalTime().toNanoOfDay())
              .whole(time.getOffset().getTotalSeconds());
      case LocalDateTime time -> {
        Instant instant = time.toInstant(ZoneOffset.UTC);
        out.structure('d', 2).whole(instant.getEpochSecond()).whole(instant.getNano());
      }
      case ZonedDateTime time -> zoned(time, out);
      case Value.Duration(long months, long days, long seconds, int nanoseconds) ->
          out.structure('E', 4).whole(months).whole(days).whole(seconds).whole(nanoseconds);
      case Value.Point(int srid, List<Double> coordinates) -> {
        out.structure(coordinates.size() == 2 ? 'X' : 'Y', 1 + coordinates.size()).whole(srid);
        coordinates.forEach(out::value);
      }
      default -> throw new IllegalArgumentException("Bolt has no form for " + value.getClass());
    }
  }

  private static Packer element(Packer out, char tag) {
    return out.structure(tag, out.dialect().hasElementIds() ? 4 : 3);
  }

  private static void zoned(ZonedDateTime time, Packer out) {
    boolean utc = out.dialect().utc();
    boolean named = !(time.getZone() instanceof ZoneOffset);
    int offset = time.getOffset().getTotalSeconds();
    out.structure(utc ? (named ? 'i' : 'I') : (named ? 'f' : 'F'), 3)
        .whole(time.toEpochSecond() + (utc ? 0 : offset))
        .whole(time.getNano());
    if (named) {
      out.text(time.getZone().getId());
    } else {
      out.whole(offset);
    }
  }

  /// A path is its distinct nodes, its distinct relationships, and two numbers for each step: the
  /// relationship's place from 1, negated if it is followed backwards, and the next node's from 0.
  private static void path(Results.Route route, Packer out) {
    Map<String, Integer> places = new LinkedHashMap<>();
    List<Results.Node> nodes = new ArrayList<>();
    for (Results.Node node : route.nodes()) {
      if (places.putIfAbsent(node.elementId(), nodes.size()) == null) {
        nodes.add(node);
      }
    }
    Map<String, Integer> numbers = new LinkedHashMap<>();
    List<Results.Relationship> relationships = new ArrayList<>();
    List<Long> steps = new ArrayList<>();
    for (int step = 0; step < route.relationships().size(); step++) {
      Results.Relationship relationship = route.relationships().get(step);
      if (numbers.putIfAbsent(relationship.elementId(), relationships.size() + 1) == null) {
        relationships.add(relationship);
      }
      long number = numbers.getOrDefault(relationship.elementId(), 0);
      boolean forward =
          relationship.startNodeElementId().equals(route.nodes().get(step).elementId());
      steps.add(forward ? number : -number);
      steps.add((long) places.getOrDefault(route.nodes().get(step + 1).elementId(), 0));
    }
    out.structure('P', 3).value(nodes).list(relationships.size());
    for (Results.Relationship relationship : relationships) {
      element(out, 'r')
          .whole(relationship.id())
          .text(relationship.type())
          .value(relationship.properties())
          .elementId(relationship.elementId());
    }
    out.value(steps);
  }
}
