package dev.kindred.gremlin.request;

import dev.kindred.engine.QueryControl;
import dev.kindred.gremlin.limit.DeepStack;
import dev.kindred.store.term.TermCheck;
import java.util.List;
import org.apache.tinkerpop.gremlin.process.traversal.Bytecode;

/// The statements of a text, or the one of some bytecode. Many threads may run it at once.
///
/// @param length about how many steps its longest statement has
public record Request(List<Statement> statements, long length) {
  public static Request parse(String text, int maxNesting, QueryControl control) {
    Outline outline = new Outline(text, maxNesting);
    return new Request(
        DeepStack.call(
            outline.brackets(),
            control,
            () -> new TreeReader(maxNesting, control).read(Grammar.parse(outline, control))),
        outline.brackets());
  }

  public static Request of(Bytecode bytecode, int maxNesting) {
    QueryControl unlimited = new QueryControl();
    Inspection inspection = new Inspection(maxNesting, Parameters.NONE, unlimited);
    // Its nesting is not known yet, but within the default limit it fits any stack.
    Bytecode copy =
        DeepStack.call(
            maxNesting > TermCheck.DEFAULT_MAX_NESTING ? maxNesting : 0,
            unlimited,
            () -> inspection.root(bytecode));
    return new Request(
        List.of(
            new Statement(
                (_, control) -> new Inspection(maxNesting, Parameters.NONE, control).root(copy),
                Statement.Ending.ALL,
                0,
                inspection.writes(),
                "")),
        inspection.length());
  }

  public boolean writes() {
    return statements.stream().anyMatch(Statement::writes);
  }
}
