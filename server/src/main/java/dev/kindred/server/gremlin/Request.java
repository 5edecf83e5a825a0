package dev.kindred.server.gremlin;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.tinkerpop.gremlin.process.traversal.Bytecode;
import org.apache.tinkerpop.gremlin.process.traversal.GraphOp;
import org.apache.tinkerpop.gremlin.util.Tokens;
import org.jspecify.annotations.Nullable;

/// A request that has been read and checked.
///
/// @param gremlin text or [Bytecode], or for [Kind#AUTHENTICATE] the credentials in Base64
/// @param session the session that it is part of, or null
/// @param commits whether it is a transaction of its own
/// @param timeout the longest that its client lets it take, or null
/// @param withProperties whether vertices and edges are sent with their properties
record Request(
    UUID id,
    Kind kind,
    Object gremlin,
    Map<String, @Nullable Object> bindings,
    @Nullable String session,
    boolean commits,
    @Nullable Duration timeout,
    int batchSize,
    boolean withProperties) {
  private static final int DEFAULT_BATCH_SIZE = 64;
  private static final int MAX_SESSION_LENGTH = 256;
  private static final String SOURCE = Tokens.VAL_TRAVERSAL_SOURCE_ALIAS;
  private static final Pattern TRANSACTION =
      Pattern.compile("\\s*g\\.tx\\(\\)\\.(begin|commit|rollback)\\(\\);?\\s*");

  enum Kind {
    TRAVERSE,
    BEGIN,
    COMMIT,
    ROLLBACK,
    /// Ends a session.
    CLOSE,
    AUTHENTICATE
  }

  static Request of(
      UUID id, String operation, String processor, Map<String, @Nullable Object> arguments) {
    if (!List.of("", "traversal", "session").contains(processor)) {
      throw Refusal.invalid("There is no processor " + Refusal.quote(processor));
    }
    Object gremlin =
        switch (operation) {
          case Tokens.OPS_EVAL -> required(arguments, Tokens.ARGS_GREMLIN, String.class);
          case Tokens.OPS_BYTECODE -> required(arguments, Tokens.ARGS_GREMLIN, Bytecode.class);
          case Tokens.OPS_AUTHENTICATION -> Objects.toString(arguments.get(Tokens.ARGS_SASL), "");
          case Tokens.OPS_CLOSE -> "";
          default -> throw Refusal.malformed("there is no operation " + Refusal.quote(operation));
        };
    Kind kind =
        switch (operation) {
          case Tokens.OPS_AUTHENTICATION -> Kind.AUTHENTICATE;
          case Tokens.OPS_CLOSE -> Kind.CLOSE;
          default -> kindOf(gremlin);
        };
    checkNames(arguments, gremlin instanceof String);
    String session = kind == Kind.AUTHENTICATE ? null : session(processor, arguments);
    if (session == null && !Set.of(Kind.TRAVERSE, Kind.AUTHENTICATE).contains(kind)) {
      throw Refusal.invalid(
          "A transaction of several requests needs a session over a WebSocket, as a driver's g.tx()"
              + " opens. Any other request commits by itself");
    }
    long millis =
        whole(arguments, Tokens.ARGS_EVAL_TIMEOUT, whole(arguments, "scriptEvaluationTimeout", 0));
    long batchSize = whole(arguments, Tokens.ARGS_BATCH_SIZE, 0);
    return new Request(
        id,
        kind,
        gremlin,
        Values.fields(arguments.get(Tokens.ARGS_BINDINGS), "\"bindings\""),
        session,
        session == null
            || (kind == Kind.TRAVERSE
                && Objects.equals(arguments.get(Tokens.ARGS_MANAGE_TRANSACTION), true)),
        millis == 0 ? null : Duration.ofMillis(millis),
        batchSize == 0 ? DEFAULT_BATCH_SIZE : Math.clamp(batchSize, 1, Integer.MAX_VALUE),
        withProperties(arguments.get(Tokens.ARGS_MATERIALIZE_PROPERTIES)));
  }

  boolean isBytecode() {
    return !(gremlin instanceof String);
  }

  /// What the list of running queries shows.
  String text() {
    return kind == Kind.COMMIT ? "g.tx().commit()" : gremlin.toString();
  }

  /// What the log of requests has in place of a method.
  String name() {
    return kind == Kind.TRAVERSE ? (isBytecode() ? "BYTECODE" : "EVAL") : kind.name();
  }

  /// Leaves the arguments out, so that a password cannot reach a log.
  @Override
  public String toString() {
    return name() + " " + id;
  }

  private static Kind kindOf(Object gremlin) {
    if (gremlin instanceof Bytecode bytecode) {
      if (GraphOp.TX_COMMIT.equals(bytecode)) {
        return Kind.COMMIT;
      }
      return GraphOp.TX_ROLLBACK.equals(bytecode) ? Kind.ROLLBACK : Kind.TRAVERSE;
    }
    Matcher step = TRANSACTION.matcher((String) gremlin);
    if (step.matches()) {
      return Kind.valueOf(step.group(1).toUpperCase(Locale.ROOT));
    }
    return Kind.TRAVERSE;
  }

  private static void checkNames(Map<String, @Nullable Object> arguments, boolean isText) {
    // Drivers call all text Groovy. What is more than Gremlin is refused when it is parsed.
    Object language = arguments.get(Tokens.ARGS_LANGUAGE);
    if (language != null && !List.of("gremlin-lang", "gremlin-groovy").contains(language)) {
      throw Refusal.invalid("The language " + Refusal.quote(language) + " is not supported");
    }
    Values.fields(arguments.get(Tokens.ARGS_ALIASES), "\"aliases\"")
        .forEach(
            (alias, source) -> {
              if (!SOURCE.equals(source) || (isText && !alias.equals(SOURCE))) {
                throw Refusal.invalid(
                    "The only traversal source is 'g', not "
                        + Refusal.quote(SOURCE.equals(source) ? alias : source));
              }
            });
  }

  private static @Nullable String session(
      String processor, Map<String, @Nullable Object> arguments) {
    if (!processor.equals("session") && arguments.get(Tokens.ARGS_SESSION) == null) {
      return null;
    }
    // Python's driver may send a UUID.
    String name = required(arguments, Tokens.ARGS_SESSION, Object.class).toString();
    if (name.length() > MAX_SESSION_LENGTH) {
      throw Refusal.invalid("A session's name has at most " + MAX_SESSION_LENGTH + " characters");
    }
    return name;
  }

  private static boolean withProperties(@Nullable Object given) {
    return switch (Objects.toString(given, Tokens.MATERIALIZE_PROPERTIES_ALL)) {
      case Tokens.MATERIALIZE_PROPERTIES_ALL -> true;
      case Tokens.MATERIALIZE_PROPERTIES_TOKENS -> false;
      default ->
          throw Refusal.invalid(
              "\"materializeProperties\" takes 'all' or 'tokens', not " + Refusal.quote(given));
    };
  }

  private static Object required(
      Map<String, @Nullable Object> arguments, String name, Class<?> type) {
    Object given = arguments.get(name);
    if (given == null) {
      throw Refusal.invalid("The request has no \"" + name + "\"");
    }
    if (!type.isInstance(given)) {
      throw Refusal.invalid("\"" + name + "\" must be of the type " + type.getSimpleName());
    }
    return given;
  }

  private static long whole(Map<String, @Nullable Object> arguments, String name, long otherwise) {
    Object given = Objects.requireNonNullElse(arguments.get(name), otherwise);
    if (given instanceof Number number && number.doubleValue() >= 0) {
      return (long) Math.ceil(number.doubleValue());
    }
    throw Refusal.invalid("\"" + name + "\" takes a number from 0 up, not " + Refusal.quote(given));
  }
}
