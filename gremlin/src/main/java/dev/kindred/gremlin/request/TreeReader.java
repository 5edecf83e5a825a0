package dev.kindred.gremlin.request;

import dev.kindred.engine.QueryControl;
import dev.kindred.gremlin.limit.Sizes;
import dev.kindred.gremlin.request.Statement.Ending;
import dev.kindred.propertygraph.value.StatementException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.antlr.v4.runtime.ParserRuleContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinAntlrToJava;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.ClassTypeContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.ConfigurationContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.FloatLiteralContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.GenericRangeLiteralContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.IntegerLiteralContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.QueryContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.RootTraversalContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.StringLiteralContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.TerminatedTraversalContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.TransactionPartContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.TraversalMethodContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.TraversalMethod_tail_longContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.TraversalSourceSpawnMethodContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.TraversalStrategyContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.TraversalTerminalMethodContext;
import org.apache.tinkerpop.gremlin.language.grammar.TraversalRootVisitor;
import org.apache.tinkerpop.gremlin.language.grammar.VariableResolver;
import org.apache.tinkerpop.gremlin.process.traversal.Bytecode;
import org.apache.tinkerpop.gremlin.structure.util.empty.EmptyGraph;
import org.jspecify.annotations.Nullable;

/// Makes statements of a parsed text. It refuses with a place what [Inspection] would refuse
/// without one, and whatever TinkerPop would already act on while it turns a tree into bytecode.
final class TreeReader {
  private static final int BYTES_PER_RANGE_ITEM = 64;

  private final int maxNesting;
  private final QueryControl control;
  private boolean writes;
  private int steps;
  private long rangeItems;

  TreeReader(int maxNesting, QueryControl control) {
    this.maxNesting = maxNesting;
    this.control = control;
  }

  List<Statement> read(List<QueryContext> queries) {
    return queries.stream().map(this::statement).toList();
  }

  private Statement statement(QueryContext query) {
    writes = false;
    steps = 0;
    Deque<ParserRuleContext> waiting = new ArrayDeque<>(List.of(query));
    while (!waiting.isEmpty()) {
      ParserRuleContext node = waiting.pop();
      try {
        check(node);
      } catch (StatementException e) {
        throw placed(e.reason(), e.getMessage(), node);
      }
      node.getRuleContexts(ParserRuleContext.class).reversed().forEach(waiting::push);
    }
    if (query.emptyQuery() != null) {
      // Drivers send '' to see whether a server answers.
      return new Statement(
          (_, _) -> EmptyGraph.instance().traversal().inject("").asAdmin().getBytecode(),
          Ending.ALL,
          0,
          false,
          place(query));
    }
    TraversalTerminalMethodContext terminal = query.traversalTerminalMethod();
    String name = terminal == null ? "toList" : terminal.getStart().getText();
    IntegerLiteralContext amount =
        name.equals("next") && terminal != null
            ? terminal.traversalTerminalMethod_next().integerLiteral()
            : null;
    Ending ending =
        switch (name) {
          case "toSet" -> Ending.DISTINCT;
          case "next" -> amount == null ? Ending.ONE : Ending.SOME;
          case "tryNext" -> Ending.SOME;
          case "hasNext" -> Ending.HAS_NEXT;
          case "iterate" -> Ending.ITERATE;
          case "explain" -> Ending.EXPLAIN;
          default -> Ending.ALL;
        };
    return new Statement(
        source(query.rootTraversal(), maxNesting),
        ending,
        amount == null ? 1 : integer(amount),
        writes && ending != Ending.EXPLAIN,
        place(query));
  }

  private void check(ParserRuleContext node) {
    String first = node.getStart().getText();
    switch (node) {
      case TraversalMethodContext _, TraversalSourceSpawnMethodContext _ -> {
        Vocabulary.checkStep(first);
        writes |= Vocabulary.writes(first);
        if (++steps > Inspection.MAX_STEPS) {
          throw Inspection.tooLong();
        }
      }
      case TraversalMethod_tail_longContext tail when tail.integerArgument().variable() == null ->
          Inspection.checkTail(integer(tail.integerArgument().integerLiteral()), control);
      case TransactionPartContext _ -> Vocabulary.checkSource("tx");
      case QueryContext query when query.query() != null ->
          throw StatementException.unsupported("toString()");
      case QueryContext query when query.traversalSource() != null && query.getChildCount() == 1 ->
          throw StatementException.syntax("A traversal needs a first step, such as V()");
      case TerminatedTraversalContext _ ->
          throw new StatementException(
              StatementException.Reason.UNSUPPORTED,
              "A traversal that starts with g is not supported inside another. Start it with __, and leave out its terminal step");
      case TraversalStrategyContext strategy ->
          Vocabulary.checkAdded(strategy.classType().getText());
      case ClassTypeContext type -> Vocabulary.strategy(type.getText());
      case ConfigurationContext setting ->
          Vocabulary.checkSetting(
              first, setting.genericArgument().getText().replaceAll("^['\"]|['\"]$", ""));
      case IntegerLiteralContext _, FloatLiteralContext _ -> Sizes.ofDigits(first.length());
      case GenericRangeLiteralContext range -> checkRange(range);
      default -> {}
    }
  }

  /// TinkerPop lists a range with a counter that overflows at either end of its type.
  private void checkRange(GenericRangeLiteralContext range) {
    boolean ofText = range.integerLiteral().isEmpty();
    long from = ofText ? lastCharacter(range.stringLiteral(0)) : integer(range.integerLiteral(0));
    long to = ofText ? lastCharacter(range.stringLiteral(1)) : integer(range.integerLiteral(1));
    if (ofText
        ? to == Character.MIN_VALUE || to == Character.MAX_VALUE
        : Math.max(from, to) >= Integer.MAX_VALUE || Math.min(from, to) <= Integer.MIN_VALUE) {
      throw StatementException.argument("The range " + range.getText() + " goes too far");
    }
    rangeItems += Math.abs(to - from);
    control.checkRoom(rangeItems * (BYTES_PER_RANGE_ITEM + range.getText().length()));
  }

  private static long lastCharacter(StringLiteralContext quoted) {
    String text = quoted.getText();
    return text.charAt(text.length() - 2);
  }

  private static long integer(IntegerLiteralContext literal) {
    try {
      return Long.decode(literal.getText().replaceAll("_|[lLiIsSnN]$", ""));
    } catch (NumberFormatException _) {
      throw StatementException.argument(literal.getText() + " is not a plain integer of 64 bits");
    }
  }

  private static Statement.Source source(RootTraversalContext root, int maxNesting) {
    return (values, control) -> {
      Parameters parameters = new Parameters(values);
      Inspection inspection = new Inspection(maxNesting, parameters, control);
      VariableResolver<Object> resolver =
          (name, variable) -> {
            Object value = inspection.parameter(name, parameters.named(name, place(variable)));
            if (variable.getParent().getParent() instanceof TraversalMethod_tail_longContext) {
              Inspection.checkTail(value, control);
            }
            return value;
          };
      Bytecode written =
          new TraversalRootVisitor<>(new GremlinAntlrToJava(EmptyGraph.instance(), resolver))
              .visitRootTraversal(root)
              .asAdmin()
              .getBytecode();
      return inspection.root(written);
    };
  }

  private static StatementException placed(
      StatementException.Reason reason, @Nullable String message, ParserRuleContext node) {
    return new StatementException(reason, message + " (" + place(node) + ")");
  }

  private static String place(ParserRuleContext node) {
    return Outline.place(node.getStart().getLine(), node.getStart().getCharPositionInLine());
  }
}
