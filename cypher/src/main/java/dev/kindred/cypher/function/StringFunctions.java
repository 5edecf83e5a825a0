package dev.kindred.cypher.function;

import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Items;
import dev.kindred.propertygraph.value.Value.Null;
import dev.kindred.propertygraph.value.Value.Text;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;

/// The functions of strings, which count in code points.
final class StringFunctions {
  private StringFunctions() {}

  static void addTo(Library library) {
    library.category("String");
    for (String name : List.of("toUpper", "upper")) {
      library.add(
          name + "(text :: STRING) :: STRING",
          "A string in upper case.",
          (given, _) -> new Text(Library.text(given, 0).toUpperCase(Locale.ROOT)));
    }
    for (String name : List.of("toLower", "lower")) {
      library.add(
          name + "(text :: STRING) :: STRING",
          "A string in lower case.",
          (given, _) -> new Text(Library.text(given, 0).toLowerCase(Locale.ROOT)));
    }
    library.add(
        "trim(text :: STRING) :: STRING",
        "A string without the white space around it.",
        (given, _) -> trim(given, true, true));
    library.add(
        "btrim(text :: STRING, characters? :: STRING) :: STRING",
        "A string without white space, or some characters, at either end.",
        (given, _) -> trim(given, true, true));
    library.add(
        "ltrim(text :: STRING, characters? :: STRING) :: STRING",
        "A string without white space, or some characters, at its start.",
        (given, _) -> trim(given, true, false));
    library.add(
        "rtrim(text :: STRING, characters? :: STRING) :: STRING",
        "A string without white space, or some characters, at its end.",
        (given, _) -> trim(given, false, true));
    library.add(
        "left(text :: STRING, length :: INTEGER) :: STRING",
        "A string's first characters.",
        (given, _) -> substring(given, 0, count(given, 1)));
    library.add(
        "right(text :: STRING, length :: INTEGER) :: STRING",
        "A string's last characters.",
        (given, _) ->
            substring(
                given,
                Math.max(0, ListFunctions.size(given.getFirst()) - count(given, 1)),
                Long.MAX_VALUE));
    library.add(
        "substring(text :: STRING, start :: INTEGER, length? :: INTEGER) :: STRING",
        "A part of a string, whose first character is at 0.",
        (given, _) ->
            substring(given, count(given, 1), given.size() > 2 ? count(given, 2) : Long.MAX_VALUE));
    library.add(
        "replace(text :: STRING, old :: STRING, new :: STRING) :: STRING",
        "A string with each occurrence of one part replaced by another.",
        StringFunctions::replace);
    library.add(
        "split(text :: STRING, separators :: STRING | LIST<STRING>) :: LIST<STRING>",
        "The parts of a string between separators.",
        (given, _) -> split(given));
    library.add(
        "reverse(input :: STRING | LIST<ANY>) :: STRING | LIST<ANY>",
        "A string or a list, back to front.",
        (given, _) ->
            given.getFirst() instanceof Text(String text)
                ? new Text(new StringBuilder(text).reverse().toString())
                : new Items(Library.items(given, 0).reversed()));
    library.add(
        "normalize(text :: STRING, form? :: STRING) :: STRING",
        "A string in Unicode's normal form NFC, or in NFD, NFKC or NFKD.",
        (given, _) -> new Text(Normalizer.normalize(Library.text(given, 0), form(given))));
  }

  /// The normal form that a second argument names, or else NFC.
  static Normalizer.Form form(List<Value> arguments) {
    try {
      return Normalizer.Form.valueOf(arguments.size() > 1 ? Library.text(arguments, 1) : "NFC");
    } catch (IllegalArgumentException _) {
      throw StatementException.argument("A normal form is NFC, NFD, NFKC or NFKD");
    }
  }

  private static Value trim(List<Value> arguments, boolean leading, boolean trailing) {
    String text = Library.text(arguments, 0);
    IntPredicate unwanted =
        arguments.size() > 1
            ? character -> Library.text(arguments, 1).indexOf(character) >= 0
            : Character::isWhitespace;
    int start = 0;
    int end = text.length();
    while (leading && start < end && unwanted.test(text.codePointAt(start))) {
      start = text.offsetByCodePoints(start, 1);
    }
    while (trailing && start < end && unwanted.test(text.codePointBefore(end))) {
      end = text.offsetByCodePoints(end, -1);
    }
    return new Text(text.substring(start, end));
  }

  private static long count(List<Value> arguments, int place) {
    long count = Library.whole(arguments, place);
    if (count < 0) {
      throw StatementException.argument("A length or a position cannot be " + count);
    }
    return count;
  }

  private static Value substring(List<Value> arguments, long start, long length) {
    StringBuilder part = new StringBuilder();
    Library.text(arguments, 0)
        .codePoints()
        .skip(start)
        .limit(length)
        .forEach(part::appendCodePoint);
    return new Text(part.toString());
  }

  private static Value replace(List<Value> arguments, Evaluator context) {
    String text = Library.text(arguments, 0);
    String old = Library.text(arguments, 1);
    String replacement = Library.text(arguments, 2);
    long places = parts(text, List.of(old)).size() + 1L;
    context.evaluation().checkRoom(2 * (text.length() + places * replacement.length()));
    return new Text(text.replace(old, replacement));
  }

  private static Value split(List<Value> arguments) {
    List<Value> separators =
        arguments.getLast() instanceof Items items ? items.values() : arguments.subList(1, 2);
    if (separators.stream().anyMatch(Value::isNull)) {
      return Null.NULL;
    }
    return Items.of(
        parts(
                Library.text(arguments, 0),
                separators.stream().map(each -> each.as(Text.class, "split()").value()).toList())
            .stream()
            .map(Text::new));
  }

  /// Where several separators fit, the first counts. An empty one lies between all characters.
  private static List<String> parts(String text, List<String> separators) {
    List<String> parts = new ArrayList<>();
    int start = 0;
    for (int place = 0; place < text.length(); ) {
      int length = -1;
      for (String separator : separators) {
        if (text.startsWith(separator, place) && (place > start || !separator.isEmpty())) {
          length = separator.length();
          break;
        }
      }
      if (length < 0) {
        place += Character.charCount(text.codePointAt(place));
      } else {
        parts.add(text.substring(start, place));
        place += length;
        start = place;
      }
    }
    parts.add(text.substring(start));
    return parts;
  }
}
