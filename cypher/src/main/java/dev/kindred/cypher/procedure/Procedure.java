package dev.kindred.cypher.procedure;

import dev.kindred.algebra.Evaluation;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// What CALL runs: a function from some arguments and the graph to rows. It changes nothing.
///
/// @param outputs its columns. One that has none leaves the query's rows as they are.
public record Procedure(
    String name, String description, List<Field> inputs, List<Field> outputs, Body body) {

  /// Gives the rows of one call, whose arguments are null or of their declared types.
  public interface Body {
    List<List<Value>> call(List<Value> arguments, PropertyGraph graph, Evaluation evaluation);
  }

  /// An argument or a column.
  ///
  /// @param typeName as Cypher writes it, such as `LIST<STRING>`
  /// @param omitted the value of an argument that is left out, or null if it must be given
  public record Field(String name, String typeName, @Nullable Value omitted) {

    /// The fields of a text such as `name STRING, size INTEGER`.
    public static List<Field> all(String text) {
      return Arrays.stream(text.split(", "))
          .filter(field -> !field.isEmpty())
          .map(field -> field.split(" ", 2))
          .map(words -> new Field(words[0], words[1], null))
          .toList();
    }

    public Type type() {
      String outer = typeName.replaceFirst("<.*", "").replace(' ', '_');
      return outer.equals("NUMBER") ? Type.ANY : Type.valueOf(outer);
    }

    public boolean takes(Type given) {
      return (typeName.equals("NUMBER") || type() == Type.FLOAT)
          ? given.mayBe(Type.INTEGER, Type.FLOAT)
          : type() == Type.ANY || given.mayBe(type());
    }

    @Override
    public String toString() {
      return name
          + switch (omitted) {
            case Value.Whole(long number) -> " = " + number;
            case Value.Fields fields when fields.values().isEmpty() -> " = {}";
            case null, default -> "";
          }
          + " :: "
          + typeName;
    }
  }

  public List<List<Value>> call(List<Value> arguments, PropertyGraph graph, Evaluation evaluation) {
    List<Value> taken = new ArrayList<>();
    for (Field input : inputs) {
      Value given = arguments.get(taken.size());
      if (!input.takes(given.type())) {
        throw StatementException.mismatch(describe(input), given.type());
      }
      taken.add(
          input.type() == Type.FLOAT && given instanceof Value.Whole whole
              ? new Value.Real(whole.toDouble())
              : given);
    }
    return body.call(taken, graph, evaluation);
  }

  /// How a message names one of its arguments.
  public String describe(Field input) {
    return "The argument '" + input.name() + "' of " + name;
  }

  public List<String> columns() {
    return outputs.stream().map(Field::name).toList();
  }

  public String signature() {
    return name + listed(inputs) + (outputs.isEmpty() ? "" : " :: " + listed(outputs));
  }

  private static String listed(List<Field> fields) {
    return fields.stream().map(Field::toString).collect(Collectors.joining(", ", "(", ")"));
  }
}
