package dev.kindred.neo4j.statistics;

import dev.kindred.neo4j.bolt.Connection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Asks a database questions that only read, until some time is up.
final class Inquiry {
  private final Connection connection;
  private final long start = System.nanoTime();
  private final Duration allowed;
  private int unanswered;

  Inquiry(Connection connection, Duration allowed) {
    this.connection = connection;
    this.allowed = allowed;
  }

  /// A statement's rows, or none if it was out of time. One may take a quarter of all the time.
  List<List<@Nullable Object>> rows(String statement) {
    Duration left = allowed.minusNanos(System.nanoTime() - start);
    if (left.isPositive()) {
      try {
        List<List<@Nullable Object>> rows = new ArrayList<>();
        connection.read(
            statement, Map.of(), Collections.min(List.of(left, allowed.dividedBy(4))), rows::add);
        return rows;
      } catch (Connection.RefusedException e) {
        if (!e.timedOut()) {
          throw e;
        }
      }
    }
    unanswered++;
    return List.of();
  }

  /// The matches of a pattern that Neo4j keeps count of, or -1 if it was out of time.
  long count(String pattern) {
    List<List<@Nullable Object>> rows = rows("MATCH " + pattern + " RETURN count(*)");
    return rows.isEmpty() ? -1 : number(rows.getFirst(), 0);
  }

  /// The names that a procedure lists.
  List<String> names(String procedure) {
    return rows("CALL " + procedure).stream()
        .map(row -> String.valueOf(row.getFirst()))
        .sorted()
        .toList();
  }

  /// Whether a third of the time has gone, so that samples had better be small.
  boolean isLate() {
    return System.nanoTime() - start > allowed.toNanos() / 3;
  }

  /// How many questions there was no time for.
  int unanswered() {
    return unanswered;
  }

  static long number(List<@Nullable Object> row, int column) {
    return row.get(column) instanceof Number number ? number.longValue() : 0;
  }

  static List<String> strings(@Nullable Object list) {
    return list instanceof List<?> items ? items.stream().map(String::valueOf).toList() : List.of();
  }
}
