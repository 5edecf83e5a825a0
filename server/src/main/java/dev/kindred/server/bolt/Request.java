package dev.kindred.server.bolt;

import dev.kindred.server.neo4j.Identity;
import dev.kindred.server.neo4j.StatusCodes;
import dev.kindred.server.neo4j.StatusException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// What a client asks for.
sealed interface Request {
  int HELLO = 0x01;
  int GOODBYE = 0x02;
  int RESET = 0x0F;
  int RUN = 0x10;
  int BEGIN = 0x11;
  int COMMIT = 0x12;
  int PULL = 0x3F;
  int LOGON = 0x6A;

  /// With these keys a cluster's node says in HELLO that it is one, and in BEGIN when the
  /// transaction began there.
  String FORWARDED = "kindred_forwarded";

  String BEGAN = "kindred_began";

  /// The greeting, which before version 5.1 also logs on.
  record Hello(Logon logon, boolean asksForUtc, boolean forwarded) implements Request {}

  /// Credentials, of which only the password or the bearer token matters.
  record Logon(String scheme, @Nullable String password) implements Request {
    /// Leaves the password out, so that it cannot reach a log.
    @Override
    public String toString() {
      return "Logon[" + scheme + "]";
    }
  }

  /// Begins a transaction, which has the name of its `database` in lower case.
  ///
  /// @param began when it began at a cluster's node, or null
  record Begin(
      String database,
      boolean readOnly,
      @Nullable Duration timeout,
      List<?> bookmarks,
      @Nullable Instant began)
      implements Request {}

  /// Runs a statement: in the open transaction, or else in one of its own as `alone` describes.
  record Run(
      String text, Map<String, @Nullable Object> parameters, Begin alone, Framer.Message message)
      implements Request {}

  /// Takes some of a result's rows, which are sent or discarded.
  ///
  /// @param result the statement's number in its transaction, or -1 for the last
  record Pull(long rows, long result, boolean discards) implements Request {}

  /// Asks which servers to use, having reached this one at `address`.
  record Route(@Nullable String address, String database) implements Request {}

  /// The requests that carry nothing that the server needs.
  enum Signal implements Request {
    GOODBYE,
    RESET,
    COMMIT,
    ROLLBACK,
    LOGOFF,
    TELEMETRY
  }

  /// The name that logs give to a message.
  static String name(Framer.Message message) {
    return switch (message.length() < 2 ? 0 : message.bytes()[1]) {
      case HELLO, LOGON -> "LOGON";
      case RUN, 0x2F, PULL -> "RUN";
      case BEGIN -> "BEGIN";
      case COMMIT -> "COMMIT";
      case 0x66 -> "ROUTE";
      default -> "OTHER";
    };
  }

  /// Decodes a message, or throws a `KindredException` that says what is wrong with it.
  static Request read(Framer.Message message, int maxNesting, long memory) {
    if (message.refusal() != null) {
      throw message.refusal();
    }
    Unpacker.Structure structure =
        new Unpacker(message.bytes(), message.length(), maxNesting, memory).message();
    Fields fields = new Fields(structure.tag(), structure.fields());
    Request request =
        switch (structure.tag()) {
          case HELLO -> hello(fields.map());
          case GOODBYE -> Signal.GOODBYE;
          case RESET -> Signal.RESET;
          case RUN -> new Run(fields.text(), fields.map(), begin(fields.map()), message);
          case BEGIN -> begin(fields.map());
          case COMMIT -> Signal.COMMIT;
          case 0x13 -> Signal.ROLLBACK;
          case 0x2F -> pull(fields.map(), true);
          case PULL -> pull(fields.map(), false);
          case 0x54 -> {
            long _ = fields.whole();
            yield Signal.TELEMETRY;
          }
          case 0x66 -> {
            String address = entry(fields.map(), "address", String.class);
            List<?> _ = fields.list();
            yield new Route(address, database(fields.map()));
          }
          case LOGON -> logon(fields.map());
          case 0x6B -> Signal.LOGOFF;
          default -> throw fields.wrong("is no request of Bolt");
        };
    fields.end();
    return request;
  }

  private static Hello hello(Map<String, @Nullable Object> extra) {
    return new Hello(
        logon(extra),
        extra.get("patch_bolt") instanceof List<?> list && list.contains("utc"),
        extra.containsKey(FORWARDED));
  }

  private static Logon logon(Map<String, @Nullable Object> extra) {
    String scheme = entry(extra, "scheme", String.class);
    return new Logon(scheme == null ? "none" : scheme, entry(extra, "credentials", String.class));
  }

  private static Begin begin(Map<String, @Nullable Object> extra) {
    Long millis = entry(extra, "tx_timeout", Long.class);
    String mode = entry(extra, "mode", String.class);
    if (millis != null && millis < 0) {
      throw new StatusException(StatusCodes.INVALID, "'tx_timeout' cannot be negative");
    }
    if (mode != null && !mode.equals("r") && !mode.equals("w")) {
      throw new StatusException(StatusCodes.INVALID, "'mode' must be 'r' or 'w'");
    }
    return new Begin(
        database(extra),
        "r".equals(mode),
        millis == null || millis == 0 ? null : Duration.ofMillis(millis),
        extra.get("bookmarks") instanceof List<?> bookmarks ? bookmarks : List.of(),
        began(entry(extra, BEGAN, String.class)));
  }

  private static @Nullable Instant began(@Nullable String given) {
    try {
      return given == null ? null : Instant.parse(given);
    } catch (DateTimeParseException _) {
      throw new StatusException(StatusCodes.INVALID, "'" + BEGAN + "' must be a time in ISO 8601");
    }
  }

  private static String database(Map<String, @Nullable Object> extra) {
    String user = entry(extra, "imp_user", String.class);
    if (user != null && !user.isEmpty()) {
      throw new StatusException(
          StatusCodes.FORBIDDEN, "Impersonation is not supported, since the server has no users");
    }
    String given = entry(extra, "db", String.class);
    String name = given == null || given.isEmpty() ? "neo4j" : given.toLowerCase(Locale.ROOT);
    // Tools ask there which databases there are.
    if (!name.equals("system")) {
      Identity.checkDatabase(name);
    }
    return name;
  }

  private static Pull pull(Map<String, @Nullable Object> extra, boolean discards) {
    Long rows = entry(extra, "n", Long.class);
    Long result = entry(extra, "qid", Long.class);
    if (rows == null || rows == 0 || rows < -1) {
      throw new StatusException(StatusCodes.INVALID, "'n' must be positive, or -1 for all rows");
    }
    return new Pull(rows == -1 ? Long.MAX_VALUE : rows, result == null ? -1 : result, discards);
  }

  private static <T> @Nullable T entry(
      Map<String, @Nullable Object> extra, String key, Class<T> type) {
    Object value = extra.get(key);
    if (value != null && !type.isInstance(value)) {
      throw new StatusException(
          StatusCodes.INVALID,
          "'" + key + "' must be " + (type == Long.class ? "an integer" : "a string"));
    }
    return type.cast(value);
  }
}
