package dev.kindred.cypher.script;

import dev.kindred.store.KindredException;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// What a piece of a script asks for.
///
/// @param piece the statement to run, if the action has one, and else the command
/// @param parameter the one to set, or null if the statement gives a map of them
record Step(Action action, Piece piece, @Nullable String parameter) {
  private static final Pattern COMMAND =
      Pattern.compile(":(\\S*?)(?:\\s+|(?=\\{)|$)(.*)", Pattern.DOTALL);
  private static final Pattern ASSIGNMENT =
      Pattern.compile("(?:`((?:[^`]++|``)++)`|([\\p{L}\\p{N}_]+))\\s*(?::?\\s*=>|:|\\s)");
  private static final Set<String> DATABASES = Set.of("", "neo4j", "kindred");

  enum Action {
    RUN,
    SET_PARAMETERS,
    CLEAR_PARAMETERS,
    LIST_PARAMETERS,
    BEGIN,
    COMMIT,
    ROLLBACK,
    USE
  }

  static Step of(Piece piece) {
    Matcher command = COMMAND.matcher(piece.text());
    if (!piece.isCommand() || !command.matches()) {
      return new Step(Action.RUN, piece, null);
    }
    String name = command.group(1).toLowerCase(Locale.ROOT);
    String argument = command.group(2);
    return switch (name) {
      case "begin", "commit", "rollback" -> {
        if (!argument.isEmpty()) {
          throw new KindredException(":" + name + " must have a line of its own");
        }
        yield new Step(Action.valueOf(name.toUpperCase(Locale.ROOT)), piece, null);
      }
      case "use" -> {
        if (!DATABASES.contains(argument.replace("`", "").toLowerCase(Locale.ROOT))) {
          throw new KindredException(
              "There is no database " + argument + ". A store is one, called neo4j or kindred");
        }
        yield new Step(Action.USE, piece, null);
      }
      case "param", "params" -> parameters(piece, argument);
      default ->
          throw new KindredException(
              "The command :"
                  + command.group(1)
                  + " is not supported. A script may have :begin, :commit, :rollback, :param and :use");
    };
  }

  private static Step parameters(Piece piece, String argument) {
    if (argument.isEmpty() || argument.equalsIgnoreCase("list")) {
      return new Step(Action.LIST_PARAMETERS, piece, null);
    }
    if (argument.equalsIgnoreCase("clear")) {
      return new Step(Action.CLEAR_PARAMETERS, piece, null);
    }
    String name = null;
    int start = piece.text().length() - argument.length();
    if (!argument.startsWith("{")) {
      Matcher assignment = ASSIGNMENT.matcher(argument);
      if (!assignment.lookingAt()) {
        throw new KindredException("Write :param name => value, or :param {name: value}");
      }
      name =
          assignment.group(1) == null
              ? assignment.group(2)
              : assignment.group(1).replace("``", "`");
      start += assignment.end();
    }
    // RETURN is as long as :param, so the value keeps its place.
    String statement =
        "RETURN"
            + piece.text().substring(":param".length(), start).replaceAll("\\S", " ")
            + piece.text().substring(start);
    return new Step(
        Action.SET_PARAMETERS, new Piece(statement, piece.line(), piece.column()), name);
  }
}
