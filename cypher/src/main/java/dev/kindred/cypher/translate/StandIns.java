package dev.kindred.cypher.translate;

import dev.kindred.algebra.Variable;
import dev.kindred.cypher.function.Generator;
import dev.kindred.cypher.syntax.Clause;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.PathPattern;
import dev.kindred.cypher.syntax.QueryTree;
import dev.kindred.propertygraph.value.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Translates a statement for its plan and its columns, and changes nothing. Each updating clause
/// becomes a step that has its name and declares its variables. Such a plan must not be run.
public final class StandIns {
  private StandIns() {}

  public static QueryTranslator.Output translate(QueryTree query, Translation translation) {
    return QueryTranslator.translate(
        query, new Frame(translation, Map.of()), false, StandIns::apply);
  }

  private static void apply(Clause update, Frame frame) {
    List<Variable> declared = new ArrayList<>();
    List<Expr> read = new ArrayList<>();
    switch (update) {
      case Clause.Create create ->
          create.paths().forEach(path -> declare(path, frame, declared, read));
      case Clause.Merge merge -> {
        declare(merge.path(), frame, declared, read);
        merge.onCreate().forEach(each -> read.addAll(expressions(each)));
        merge.onMatch().forEach(each -> read.addAll(expressions(each)));
      }
      case Clause.Assign assign ->
          assign.assignments().forEach(each -> read.addAll(expressions(each)));
      case Clause.Delete delete -> read.addAll(delete.targets());
      case Clause.Foreach foreach -> read.add(foreach.list());
      case Clause.LoadCsv load -> {
        read.add(load.url());
        declare(load.name(), load.hasHeader() ? Type.MAP : Type.LIST, frame, declared);
      }
      case Clause.Subquery call when call.batching() != null ->
          declare(call.batching().status(), Type.MAP, frame, declared);
      default -> {}
    }
    // Resolving reports unknown names and wrong types.
    read.forEach(frame.nested()::resolve);
    frame.plan =
        new Generator(
                update.hasTransactions()
                    ? "transactions"
                    : update.getClass().getSimpleName().toLowerCase(Locale.ROOT),
                Expr.Literal.NULL,
                List.of(),
                frame.translation.source(),
                1,
                true,
                (_, _, _) -> {
                  throw new IllegalStateException("A plan that was made to be shown has been run");
                })
            .after(frame.plan, declared.toArray(Variable[]::new));
  }

  private static void declare(
      PathPattern path, Frame frame, List<Variable> declared, List<Expr> read) {
    for (PathPattern.NodePattern node : path.nodes()) {
      declare(node.name(), Type.NODE, frame, declared);
      Optional.ofNullable(node.properties()).ifPresent(read::add);
    }
    for (PathPattern.RelationshipPattern relationship : path.relationships()) {
      declare(relationship.name(), Type.RELATIONSHIP, frame, declared);
      Optional.ofNullable(relationship.properties()).ifPresent(read::add);
    }
    declare(path.name(), Type.PATH, frame, declared);
  }

  private static void declare(
      @Nullable String name, Type type, Frame frame, List<Variable> declared) {
    if (name != null && frame.find(name) == null) {
      declared.add(frame.translation.variable(name, type, false));
      frame.declare(name, new Expr.Slot(declared.getLast()));
    }
  }

  private static List<Expr> expressions(Clause.Assignment assignment) {
    return switch (assignment) {
      case Clause.SetProperty set ->
          Stream.of(List.of(set.target()), set.keys(), set.values()).flatMap(List::stream).toList();
      case Clause.SetProperties set -> List.of(set.target(), set.map());
      case Clause.SetLabels set -> List.of(set.target());
    };
  }
}
