package dev.kindred.server;

import dev.kindred.cypher.Cypher;
import dev.kindred.cypher.CypherQuery;
import dev.kindred.cypher.JsonParameters;
import dev.kindred.cypher.text.TypedParameters;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.server.neo4j.Identity;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// The body of a request to the Query API.
///
/// @param text the statement, which is empty if there is none
/// @param timeLimit the longest that the client lets its transaction take, or null
/// @param bookmarks null if it has no such field
record CypherRequest(
    String text,
    Map<String, @Nullable Object> parameters,
    boolean withCounters,
    boolean readOnly,
    @Nullable Duration timeLimit,
    @Nullable List<?> bookmarks) {

  static CypherRequest of(Exchange exchange) {
    String type = exchange.mediaType();
    boolean typed = QueryApi.TYPED_VERSIONS.contains(type);
    String body = exchange.bodyText();
    if (!typed && !type.isEmpty() && !type.equals(QueryApi.JSON) && !body.isBlank()) {
      throw new HttpException(
          HttpResponseStatus.UNSUPPORTED_MEDIA_TYPE,
          "Send a body of type " + QueryApi.JSON + " or " + QueryApi.TYPED);
    }
    Map<String, @Nullable Object> fields =
        body.isBlank() ? Map.of() : JsonParameters.parse(body, "The request");
    if (fields.get("impersonatedUser") != null) {
      throw StatementException.unsupported("Impersonation (\"impersonatedUser\")");
    }
    if (!(Objects.requireNonNullElse(fields.get("statement"), "") instanceof String text)) {
      throw HttpException.badRequest("\"statement\" must be a string");
    }
    Object bookmarks = fields.get("bookmarks");
    if (bookmarks != null
        && !(bookmarks instanceof List<?> list
            && list.stream().allMatch(String.class::isInstance))) {
      throw HttpException.badRequest("\"bookmarks\" must be a list of strings");
    }
    Map<String, @Nullable Object> parameters =
        fields.get("parameters") == null
            ? Map.of()
            : JsonParameters.fields(fields.get("parameters"), "\"parameters\"");
    return new CypherRequest(
        text,
        typed ? TypedParameters.decode(parameters) : parameters,
        Objects.equals(fields.get("includeCounters"), true),
        isRead(fields.get("accessMode")),
        timeLimit(fields.get("maxExecutionTime")),
        (List<?>) bookmarks);
  }

  /// Has a cluster's node wait for the bookmarks, on a worker.
  void awaitBookmarks(Gate gate) {
    if (bookmarks != null && gate.forwarder() != null) {
      gate.forwarder().catchUpWith(Identity.newestVersion(bookmarks));
    }
  }

  /// Parses the statement as a job's, and refuses a write that is not allowed.
  CypherQuery prepare(Cypher cypher, Exchange exchange, Gate gate, Job job) {
    job.text = text;
    CypherQuery query = cypher.prepare(text);
    job.planner = query.writes() ? null : limit -> query.explain(parameters, limit, false);
    if (query.writes()) {
      gate.checkWrite(exchange);
      if (readOnly) {
        throw StatementException.writeInReadMode();
      }
    }
    return query;
  }

  private static boolean isRead(@Nullable Object mode) {
    String name = Objects.toString(mode, "WRITE");
    if (!name.equalsIgnoreCase("READ") && !name.equalsIgnoreCase("WRITE")) {
      throw HttpException.badRequest("\"accessMode\" takes READ or WRITE, not " + name);
    }
    return name.equalsIgnoreCase("READ");
  }

  /// Zero is no limit.
  private static @Nullable Duration timeLimit(@Nullable Object given) {
    if (!(Objects.requireNonNullElse(given, 0) instanceof Number seconds)
        || seconds.doubleValue() < 0) {
      throw HttpException.badRequest(
          "\"maxExecutionTime\" takes a number of seconds, not " + given);
    }
    return seconds.doubleValue() == 0
        ? null
        : Duration.ofNanos((long) (seconds.doubleValue() * 1e9));
  }
}
