package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.cypher.procedure.Procedure;
import dev.kindred.propertygraph.value.Value;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// The procedures that the TCK declares by a signature and a table of arguments and rows.
final class TckProcedure {
  private static final Pattern SIGNATURE =
      Pattern.compile("there exists a procedure (\\S+)\\((.*)\\) :: \\((.*)\\) ?:");

  private TckProcedure() {}

  static Procedure of(String step, List<List<String>> table) {
    Matcher parts = SIGNATURE.matcher(step.replace("?", ""));
    assertThat(parts.matches()).as(step).isTrue();
    List<List<Value>> rows =
        table.stream()
            .skip(1)
            .map(row -> row.stream().map(TckValues::read).map(JavaValues::toValue).toList())
            .toList();
    return new Procedure(
        parts.group(1),
        "",
        Procedure.Field.all(parts.group(2).replace(" ::", "")),
        Procedure.Field.all(parts.group(3).replace(" ::", "")),
        (arguments, _, _) ->
            rows.stream()
                .filter(row -> row.subList(0, arguments.size()).equals(arguments))
                .map(row -> row.subList(arguments.size(), row.size()))
                .toList());
  }
}
