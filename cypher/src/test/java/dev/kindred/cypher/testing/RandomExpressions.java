package dev.kindred.cypher.testing;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/// Writes random Cypher expressions of a wanted sort. None can fail, so that a statement's result
/// does not depend on which rows an engine happens to evaluate them for.
final class RandomExpressions {
  enum Sort {
    NODE,
    RELATIONSHIP,
    PATH,
    INTEGER,
    FLOAT,
    STRING,
    BOOLEAN,
    DATE,
    /// A list of integers.
    LIST,
    /// A list of nodes in no fixed order.
    NODES,
    /// Any value of a property.
    MIXED
  }

  final Map<String, Sort> scope = new LinkedHashMap<>();
  private final Random random;
  private int names;

  RandomExpressions(Random random) {
    this.random = random;
  }

  String fresh(String letter) {
    return letter + names++;
  }

  String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  List<String> variables(Sort sort) {
    return scope.keySet().stream().filter(name -> scope.get(name) == sort).toList();
  }

  /// One of the names of a sort that are in scope, or null.
  String variable(Sort sort) {
    List<String> all = variables(sort);
    return all.isEmpty() ? null : all.get(random.nextInt(all.size()));
  }

  Sort scalarSort() {
    return List.of(
            Sort.INTEGER,
            Sort.INTEGER,
            Sort.STRING,
            Sort.FLOAT,
            Sort.BOOLEAN,
            Sort.DATE,
            Sort.LIST,
            Sort.MIXED)
        .get(random.nextInt(8));
  }

  String constant(Sort sort) {
    return switch (sort) {
      case INTEGER -> pick("0", "1", "2", "3", "4", "-1", "$int");
      case FLOAT -> pick("0.5", "1.5", "2.25", "-0.75", "$float");
      case STRING -> pick("'a'", "'ab'", "'B'", "''", "'é c'", "'12'", "$text");
      case BOOLEAN -> pick("true", "false");
      case DATE -> pick("date('2020-02-29')", "date('1999-12-31')", "date('2021-01-31')");
      case LIST -> pick("[1, 2]", "[3]", "[2, 0, 2]", "$list");
      case MIXED ->
          constant(
              List.of(Sort.INTEGER, Sort.FLOAT, Sort.STRING, Sort.BOOLEAN, Sort.DATE, Sort.LIST)
                  .get(random.nextInt(6)));
      case NODE, RELATIONSHIP, PATH, NODES -> throw new IllegalArgumentException(sort.name());
    };
  }

  /// The key under which the graph keeps values of a sort.
  static String key(Sort sort) {
    return sort.name().substring(0, 1).toLowerCase(Locale.ROOT);
  }

  String of(Sort sort, int depth) {
    if (depth == 0 || random.nextInt(4) == 0) {
      return leaf(sort);
    }
    if (random.nextInt(7) == 0) {
      return fill(
          pick(
                  "coalesce(~, ~)",
                  "CASE WHEN @b THEN ~ ELSE ~ END",
                  "CASE @i WHEN 1 THEN ~ WHEN 2 THEN ~ END",
                  "{k: ~}.k",
                  "[~, ~][@i % 2]")
              .replace("~", "@" + key(sort)),
          depth);
    }
    for (; ; ) {
      String filled = fill(template(sort), depth);
      if (filled != null) {
        return filled;
      }
    }
  }

  private String template(Sort sort) {
    return switch (sort) {
      case INTEGER ->
          pick(
              "(@i + @i)",
              "(@i - @i)",
              "(@i * 2)",
              "(@i % 3)",
              "(@i / 2)",
              "abs(@i)",
              "sign(@i)",
              "size(@s)",
              "size(@l)",
              "toInteger(@f)",
              "toInteger(@s)",
              "head(@l)",
              "@l[@i]",
              "(@d).year",
              "(@d).dayOfWeek",
              "duration.inDays(@d, @d).days",
              "length(@P)",
              "size(@C)",
              "size(labels(@N))",
              "size(keys(@N))",
              "startNode(@R).id",
              "endNode(@R).id",
              "last(nodes(@P)).id",
              "COUNT { (@N)@-(@:) }",
              "size([(@N)@-(#:) WHERE @b | 1])",
              "reduce(t = 0, #i IN @l | t + @i)",
              "size([#N IN @C WHERE @b])",
              "size([#N IN nodes(@P) WHERE @b])");
      case FLOAT ->
          pick(
              "(@f + @f)",
              "(@f * @i)",
              "(@i / 4.0)",
              "toFloat(@i)",
              "floor(@f)",
              "ceil(@f)",
              "round(@f)",
              "abs(@f)",
              "(@f - @i)");
      case STRING ->
          pick(
              "(@s + @s)",
              "toUpper(@s)",
              "toLower(@s)",
              "toString(@i)",
              "toString(@d)",
              "toString(@b)",
              "left(@s, 1)",
              "substring(@s, 1)",
              "reverse(@s)",
              "trim(@s)",
              "replace(@s, 'a', @s)",
              "type(@R)",
              "(@s + @i)",
              "head(split(@s, 'b'))",
              "toStringOrNull(@m)");
      case BOOLEAN ->
          pick(
              "(@i @= @i)",
              "(@i @= @i)",
              "(@f @= @i)",
              "(@s @= @s)",
              "(@d @= @d)",
              "(@m @= @m)",
              "(@l = @l)",
              "(@b AND @b)",
              "(@b OR @b)",
              "(@b XOR @b)",
              "(NOT @b)",
              "(@m IS NULL)",
              "(@i IS NOT NULL)",
              "(@i IN @l)",
              "(@m IN [1, 'a', null])",
              "(@s STARTS WITH @s)",
              "(@s CONTAINS @s)",
              "(@s ENDS WITH 'b')",
              "(@s =~ 'a.*')",
              "(@N = @N)",
              "(@N <> @N)",
              "(@N IN @C)",
              "(@N IN [@N, @N])",
              "(@N IN nodes(@P))",
              "(@R = @R)",
              "(@N:A)",
              "(@N:A|B)",
              "(@N:!C)",
              "(@R:S)",
              "EXISTS { (@N)@-(@:) }",
              "EXISTS { MATCH (@N)@-(#:) WHERE @b }",
              "any(#i IN @l WHERE @b)",
              "all(#N IN nodes(@P) WHERE @b)",
              "none(#R IN relationships(@P) WHERE @b)",
              "single(#i IN @l WHERE @b)",
              "(@m IS :: INTEGER)",
              "(0 < @i <= 2)");
      case DATE ->
          pick(
              "(@d + duration({days: 3}))",
              "(@d - duration('P1M'))",
              "date.truncate('month', coalesce(@d, date('2000-05-05')))");
      case LIST ->
          pick(
              "[@i, @i]",
              "(@l + @l)",
              "@l[1..]",
              "tail(@l)",
              "reverse(@l)",
              "range(0, coalesce(@i, 0) % 4)",
              "[#i IN @l WHERE @b | @i]",
              "[#N IN nodes(@P) | @i]");
      case MIXED -> pick("@i", "@s", "@b", "@d", "@l");
      case NODE, RELATIONSHIP, PATH, NODES -> throw new IllegalArgumentException(sort.name());
    };
  }

  private String leaf(Sort sort) {
    String entity = variable(random.nextInt(3) == 0 ? Sort.RELATIONSHIP : Sort.NODE);
    String named = variable(sort);
    int choice = random.nextInt(10);
    if (named != null && choice < 4) {
      return named;
    }
    return entity == null || choice >= 8
        ? constant(sort)
        : entity + "." + (sort == Sort.INTEGER ? pick("i", "id") : key(sort));
  }

  /// Fills a template, or gives null if it needs a name that is not in scope. `@` and a small
  /// letter is an expression, and with a capital a name in scope. `#` declares a name, which is in
  /// scope from its next WHERE or `|`.
  private String fill(String template, int depth) {
    Map<String, Sort> before = new LinkedHashMap<>(scope);
    Map<String, Sort> declared = new HashMap<>();
    StringBuilder text = new StringBuilder();
    for (int at = 0; at < template.length() && text != null; at++) {
      char marker = template.charAt(at);
      if (marker == '|' || template.startsWith("WHERE", at)) {
        scope.putAll(declared);
      }
      if (marker == '#') {
        char letter = template.charAt(++at);
        String name = fresh("e");
        declared.put(name, letter == ':' ? Sort.NODE : sortOf(letter));
        text.append(name).append(letter == ':' ? labels() : "");
      } else if (marker == '@') {
        String part = part(template.charAt(++at), depth);
        text = part == null ? null : text.append(part);
      } else {
        text.append(marker);
      }
    }
    scope.clear();
    scope.putAll(before);
    return text == null ? null : text.toString();
  }

  private String part(char letter, int depth) {
    return switch (letter) {
      case '=' -> pick("=", "=", "<>", "<", "<=", ">", ">=");
      case ':' -> labels();
      case '-' -> arrow(types());
      default ->
          Character.isUpperCase(letter) ? variable(sortOf(letter)) : of(sortOf(letter), depth - 1);
    };
  }

  String labels() {
    return random.nextInt(7) > 0 ? "" : pick(":A", ":A", ":B", ":C", ":A|B", ":!A", ":!C", ":A&B");
  }

  String types() {
    return pick("", "", ":S", ":S", ":T", ":S|T");
  }

  String arrow(String inside) {
    return pick("-[~]->", "-[~]->", "<-[~]-", "-[~]-").replace("~", inside);
  }

  private static Sort sortOf(char letter) {
    return switch (letter) {
      case 'N' -> Sort.NODE;
      case 'R' -> Sort.RELATIONSHIP;
      case 'P' -> Sort.PATH;
      case 'C' -> Sort.NODES;
      default ->
          Stream.of(Sort.values())
              .skip(3)
              .filter(sort -> key(sort).charAt(0) == letter)
              .findFirst()
              .orElseThrow();
    };
  }
}
