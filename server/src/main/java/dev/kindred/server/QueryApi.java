package dev.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.cypher.Summary;
import dev.kindred.cypher.text.JsonResults;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.server.neo4j.Identity;
import dev.kindred.server.neo4j.StatusCodes;
import dev.kindred.server.neo4j.StatusException;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.ByteArrayOutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// What the routes of Neo4j's Query API share: their paths, their media types and their errors.
final class QueryApi {
  static final String ROOT = "/db/";
  static final String JSON = "application/json";
  static final String TYPED = "application/vnd.neo4j.query";

  /// Later versions only add types that no value has here.
  static final List<String> TYPED_VERSIONS =
      List.of(TYPED, TYPED + ".v1.0", TYPED + ".v1.1", TYPED + ".v1.2");

  private static final String LINES = "application/jsonl";
  private static final String LINES_SUFFIX = "+jsonl";
  private static final List<String> OFFERED =
      Stream.of(
              List.of(JSON, LINES),
              TYPED_VERSIONS,
              TYPED_VERSIONS.stream().map(type -> type + LINES_SUFFIX).toList())
          .flatMap(List::stream)
          .toList();
  private static final Pattern PATHS =
      Pattern.compile(ROOT + "([^/]+)/query/v2(/tx(?:/([^/]+)(/commit)?)?)?/?");

  private QueryApi() {}

  /// What a path asks for.
  ///
  /// @param id that of an open transaction, if the path has one
  record Address(String database, boolean inTransaction, @Nullable String id, boolean commits) {
    /// Null for a path that is not the Query API's.
    static @Nullable Address of(String path) {
      Matcher parts = PATHS.matcher(path);
      return parts.matches()
          ? new Address(
              parts.group(1), parts.group(2) != null, parts.group(3), parts.group(4) != null)
          : null;
    }
  }

  /// The path under which a path's route is known, or null if it is not the Query API's.
  static @Nullable String routeName(String path) {
    Address address = Address.of(path);
    return address == null
        ? null
        : address.inTransaction() ? TransactionRoute.PATH : CypherRoute.PATH;
  }

  /// Refuses a request with wrong credentials, for another database, or for a version of typed JSON
  /// that there is not.
  static void admit(Exchange exchange, Gate gate) {
    // The first route has always let a read pass with the credentials of a proxy in front of it.
    if (!exchange.path().equals(CypherRoute.PATH)) {
      gate.checkCredentials(exchange);
      Address address = Address.of(exchange.path());
      if (address != null) {
        Identity.checkDatabase(address.database());
      }
    }
    Protocol.refuseInference(exchange, "Cypher");
    exchange.addHeader(HttpHeaderNames.VARY, "Accept");
    if (accepted(exchange) == null && Negotiation.accept(exchange).contains(TYPED)) {
      throw new HttpException(
          HttpResponseStatus.NOT_ACCEPTABLE,
          "These results can be sent as " + String.join(", ", OFFERED));
    }
  }

  /// The media type of the reply.
  static String contentType(Exchange exchange) {
    String type = accepted(exchange);
    return type == null ? JSON : type;
  }

  private static @Nullable String accepted(Exchange exchange) {
    return Negotiation.best(exchange, OFFERED);
  }

  static JsonResults.Style style(String contentType) {
    return new JsonResults.Style(
        contentType.startsWith(TYPED),
        contentType.equals(LINES) || contentType.endsWith(LINES_SUFFIX));
  }

  /// The fields that end a reply.
  ///
  /// @param summary null if the request had no statement
  static Map<String, Object> ending(@Nullable Summary summary, String name, Object value) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put(name, value);
    if (summary != null) {
      fields.put(
          "queryType",
          switch (summary.effect()) {
            case READ -> "r";
            case WRITE -> "w";
            case READ_WRITE -> "rw";
            case SCHEMA -> "s";
          });
    }
    return fields;
  }

  static void refuse(
      Exchange exchange, HttpResponseStatus status, Throwable cause, String message) {
    String code = StatusCodes.of(cause);
    String type = contentType(exchange);
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    new JsonResults(body, style(type), false, _ -> Map.of()).fail(code, message);
    exchange.reply(
        code.equals(StatusCodes.DATABASE_NOT_FOUND)
            ? HttpResponseStatus.NOT_FOUND
            : cause instanceof StatusException && code.startsWith("Neo.TransientError")
                ? HttpResponseStatus.SERVICE_UNAVAILABLE
                : status,
        type,
        body.toString(UTF_8));
  }
}
