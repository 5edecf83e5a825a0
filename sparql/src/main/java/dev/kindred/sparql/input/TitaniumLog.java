package dev.kindred.sparql.input;

import com.apicatalog.jsonld.JsonLdError;
import java.util.List;
import java.util.function.Consumer;
import java.util.logging.Filter;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Takes what Titanium logs while it expands a document for us, since only its log tells which keys
/// it has left out. What it logs for the rest of the program passes as before.
final class TitaniumLog {
  private static final ScopedValue<Consumer<String>> LISTENER = ScopedValue.newInstance();

  /// Held here, because a logger that nothing refers to is collected with its filter.
  private static final List<Logger> LOGGERS =
      Stream.of(
              "context.ActiveContextBuilder",
              "context.TermDefinitionBuilder",
              "expansion.ObjectExpansion1314",
              "expansion.UriExpansion")
          .map(name -> Logger.getLogger("com.apicatalog.jsonld." + name))
          .toList();

  static {
    LOGGERS.forEach(logger -> listen(logger, logger.getFilter()));
  }

  private TitaniumLog() {}

  /// Does some work, and tells `onUnmappedKey` of each key that it leaves out.
  static <T> T divert(Consumer<String> onUnmappedKey, ScopedValue.CallableOp<T, JsonLdError> work)
      throws JsonLdError {
    for (Logger logger : LOGGERS) {
      if (!logger.isLoggable(Level.WARNING)) {
        // The program has silenced it, which must not hide a loss from us.
        listen(logger, _ -> false);
        logger.setLevel(Level.WARNING);
      }
    }
    return ScopedValue.where(LISTENER, onUnmappedKey).call(work);
  }

  private static void listen(Logger logger, @Nullable Filter others) {
    logger.setFilter(
        record -> {
          if (LISTENER.isBound()) {
            hear(record);
            return false;
          }
          return others == null || others.isLoggable(record);
        });
  }

  /// Its other remarks are of terms that the check of terms judges later.
  private static void hear(LogRecord record) {
    if (record.getMessage().startsWith("An undefined term")) {
      LISTENER.get().accept(String.valueOf(record.getParameters()[0]));
    }
  }
}
