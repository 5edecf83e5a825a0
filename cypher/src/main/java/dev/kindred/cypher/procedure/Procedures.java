package dev.kindred.cypher.procedure;

import dev.kindred.propertygraph.value.StatementException;
import java.util.List;
import java.util.stream.Stream;

/// The procedures that statements may call: those that are built in, and some more.
public record Procedures(List<Procedure> added) {
  public static final Procedures BUILT_IN = new Procedures(List.of());

  public Procedures with(Procedure procedure) {
    return new Procedures(Stream.concat(added.stream(), Stream.of(procedure)).toList());
  }

  /// The procedure of a name, in which case matters.
  public Procedure named(String name) {
    return all()
        .filter(procedure -> procedure.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new StatementException(
                    StatementException.Reason.PROCEDURE_NOT_FOUND,
                    "There is no procedure with the name `"
                        + name
                        + "`. SHOW PROCEDURES lists those that there are"));
  }

  Stream<Procedure> all() {
    return Stream.concat(added.stream(), BuiltIns.ALL.stream());
  }
}
