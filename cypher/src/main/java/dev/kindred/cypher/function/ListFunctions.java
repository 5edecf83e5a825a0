package dev.kindred.cypher.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Fields;
import dev.kindred.propertygraph.value.Value.Items;
import dev.kindred.propertygraph.value.Value.Null;
import dev.kindred.propertygraph.value.Value.Text;
import dev.kindred.propertygraph.value.Value.Truth;
import dev.kindred.propertygraph.value.Value.Whole;
import dev.kindred.propertygraph.value.Values;
import java.util.List;
import java.util.UUID;

/// The functions of lists, and those that take any value.
final class ListFunctions {
  private ListFunctions() {}

  static void addTo(Library library) {
    library.category("List");
    library.add(
        "tail(list :: LIST<ANY>) :: LIST<ANY>",
        "A list without its first element.",
        (given, _) -> Items.of(Library.items(given, 0).stream().skip(1)));
    library.addTakingNull(
        "range(start :: INTEGER, end :: INTEGER, step? :: INTEGER) :: LIST<INTEGER>",
        "The integers from one to another, both included.",
        (given, context) -> range(given, context.evaluation()));

    library.category("Predicate");
    library.add(
        "isEmpty(input :: STRING | MAP | LIST<ANY>) :: BOOLEAN",
        "Whether it has no characters, fields or elements.",
        (given, _) -> Truth.of(size(given.getFirst()) == 0));

    library.category("Scalar");
    library.add(
        "size(input :: STRING | LIST<ANY>) :: INTEGER",
        "How many characters or elements it has.",
        (given, _) -> new Whole(size(given.getFirst())));
    for (String name : List.of("char_length", "character_length")) {
      library.add(
          name + "(text :: STRING) :: INTEGER",
          "How many characters a string has.",
          (given, _) -> new Whole(size(given.getFirst())));
    }
    library.add(
        "head(list :: LIST<ANY>) :: ANY",
        "A list's first element.",
        (given, _) -> Operators.element(Library.items(given, 0), 0));
    library.add(
        "last(list :: LIST<ANY>) :: ANY",
        "A list's last element.",
        (given, _) -> Operators.element(Library.items(given, 0), -1));
    library.addTakingNull(
        "coalesce(input... :: ANY) :: ANY",
        "The first argument that is not null.",
        (given, _) -> given.stream().filter(each -> !each.isNull()).findFirst().orElse(Null.NULL));
    library.addTakingNull(
        "nullIf(input :: ANY, other :: ANY) :: ANY",
        "The first argument, or null if it equals the second.",
        (given, _) ->
            Values.equal(given.getFirst(), given.getLast()).isTrue()
                ? Null.NULL
                : given.getFirst());
    library.addTakingNull(
        "valueType(input :: ANY) :: STRING",
        "The narrowest type that a value has.",
        (given, _) -> new Text(TypeTests.describe(given.getFirst())));
    // These two are null where no LOAD CSV has given them values.
    library.add(
        "linenumber() :: INTEGER",
        "The number of the row that LOAD CSV has read.",
        (_, _) -> Value.Null.NULL);
    library.add(
        "file() :: STRING", "The file that LOAD CSV is reading.", (_, _) -> Value.Null.NULL);
    library.add(
        "randomUUID() :: STRING",
        "A new random UUID.",
        (_, _) -> new Text(UUID.randomUUID().toString()));
    library.add(
        "timestamp() :: INTEGER",
        "When the statement started, in milliseconds since 1970.",
        (_, context) -> new Whole(context.evaluation().now().toEpochMilli()));
  }

  static long size(Value value) {
    return switch (value) {
      case Text(String text) -> text.codePointCount(0, text.length());
      case Items(List<Value> list) -> list.size();
      default -> ((Fields) value).values().size();
    };
  }

  private static Value range(List<Value> arguments, Evaluation evaluation) {
    Range range = Range.of(arguments);
    evaluation.checkRoom(Math.min(range.size(), 1L << 40) * Values.VALUE_BYTES);
    return Items.of(range.numbers());
  }
}
