package dev.kindred.gremlin;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.StatementException.Reason;
import dev.kindred.store.KindredException;
import dev.kindred.store.constraint.ViolationException;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.tinkerpop.gremlin.process.traversal.Failure;
import org.apache.tinkerpop.gremlin.process.traversal.util.TraversalInterruptedException;
import org.jspecify.annotations.Nullable;

/// Turns what TinkerPop throws, which is any exception of the JDK, into errors for users.
final class Failures {
  private static final Pattern CAST =
      Pattern.compile("class (?:\\S+[.$])?(\\S+) cannot be cast to class (?:\\S+[.$])?(\\S+)");

  private Failures() {}

  /// @param place of the statement in a script, or empty
  static <T extends @Nullable Object> T translated(
      QueryControl control, String place, Supplier<T> work) {
    try {
      return work.get();
    } catch (TraversalInterruptedException e) {
      Thread.currentThread().interrupt();
      control.cancel();
      control.checkCancelled();
      throw e;
    } catch (OutOfMemoryError e) {
      // One step has asked for more at once than the guards foresaw.
      try {
        control.checkRoom(Long.MAX_VALUE);
      } catch (QueryStoppedException limit) {
        limit.addSuppressed(e);
        throw limit;
      }
      throw e;
    } catch (RuntimeException e) {
      throw translate(e, place.isEmpty() ? "" : " (in the statement at " + place + ")");
    }
  }

  private static RuntimeException translate(RuntimeException failure, String place) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      switch (cause) {
        case ViolationException violation -> {
          return new StatementException(Reason.CONSTRAINT, violation.getMessage() + place);
        }
        case StatementException ours when ours.reason() != Reason.PARAMETER_MISSING -> {
          return new StatementException(ours.reason(), ours.getMessage() + place);
        }
        case KindredException _, UncheckedIOException _ -> {
          return (RuntimeException) cause;
        }
        default -> {}
      }
    }
    String message =
        Objects.requireNonNullElse(failure.getMessage(), failure.getClass().getSimpleName());
    if (failure instanceof Failure) {
      return new FailStepException(message + place, failure);
    }
    Matcher cast = CAST.matcher(message);
    boolean isCast = cast.find();
    StatementException translated =
        switch (failure) {
          case RuntimeException _ when isCast && cast.group(1).matches(".*Step(Placeholder)?") ->
              StatementException.syntax(
                  "%s cannot follow %s%s"
                      .formatted(
                          modulator(cast.group(2)),
                          cast.group(1).replace("Placeholder", ""),
                          place));
          case RuntimeException _ when isCast ->
              StatementException.type(
                  "A step needs a value of type %s, and was given one of type %s%s"
                      .formatted(cast.group(2), cast.group(1).replace("Kindred", ""), place));
          case NullPointerException _ ->
              StatementException.type("A step was given null, which it cannot take" + place);
          case UnsupportedOperationException _ ->
              new StatementException(Reason.UNSUPPORTED, message + place);
          case ArithmeticException _ -> new StatementException(Reason.ARITHMETIC, message + place);
          default -> StatementException.argument(message + place);
        };
    translated.addSuppressed(failure);
    return translated;
  }

  /// The step that casts the one before it to an interface.
  private static String modulator(String type) {
    return switch (type) {
      case "ByModulating" -> "by()";
      case "FromToModulating" -> "from() or to()";
      case "TimesModulating" -> "times()";
      case "TraversalOptionParent" -> "option()";
      case "Configuring" -> "with()";
      default -> "A modulator";
    };
  }
}
