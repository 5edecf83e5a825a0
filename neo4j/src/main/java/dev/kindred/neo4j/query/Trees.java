package dev.kindred.neo4j.query;

import dev.kindred.cypher.syntax.ParseTree;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import kindred.shaded.antlr.v4.runtime.ParserRuleContext;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.FunctionInvocationContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ParenthesizedExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RegularQueryContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ReturnBodyContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ReturnItemsContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SubqueryScopeContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.VariableContext;

/// Looks for things in parse trees.
final class Trees {
  private Trees() {}

  /// A part and all below it that are of one rule, in the order written.
  static <T> List<T> find(ParserRuleContext part, Class<T> rule) {
    List<T> found = new ArrayList<>();
    collect(part, rule, true, found);
    return found;
  }

  /// The same, without those in queries that are nested in it.
  static <T> List<T> findOwn(ParserRuleContext part, Class<T> rule) {
    List<T> found = new ArrayList<>();
    collect(part, rule, false, found);
    return found;
  }

  private static <T> void collect(
      ParserRuleContext part, Class<T> rule, boolean nested, List<T> found) {
    if (rule.isInstance(part)) {
      found.add(rule.cast(part));
    }
    for (ParserRuleContext child : part.getRuleContexts(ParserRuleContext.class)) {
      if (nested || !(child instanceof RegularQueryContext)) {
        collect(child, rule, nested, found);
      }
    }
  }

  static boolean has(ParserRuleContext part, Class<?> rule) {
    return !find(part, rule).isEmpty();
  }

  /// What a part is, if it is one thing of a rule and nothing more.
  static <T> @Nullable T only(ParserRuleContext part, Class<T> rule) {
    if (rule.isInstance(part)) {
      return rule.cast(part);
    }
    if (part instanceof ParenthesizedExpressionContext parentheses) {
      return only(parentheses.expression(), rule);
    }
    return part.getChildCount() == 1 && part.getChild(0) instanceof ParserRuleContext child
        ? only(child, rule)
        : null;
  }

  /// The names of the variables in a part, also those that it binds itself.
  static Set<String> variables(ParserRuleContext part) {
    return find(part, VariableContext.class).stream()
        .map(ParseTree::name)
        .collect(Collectors.toSet());
  }

  /// Whether a part reads every variable in scope, by `*`.
  static boolean readsAll(ParserRuleContext part) {
    return find(part, ReturnItemsContext.class).stream().anyMatch(items -> items.TIMES() != null)
        || find(part, SubqueryScopeContext.class).stream().anyMatch(scope -> scope.TIMES() != null);
  }

  static String function(FunctionInvocationContext call) {
    return call.functionName().getText().replace("`", "").toLowerCase(Locale.ROOT);
  }

  /// What a WITH or a RETURN holds, or null for another clause.
  static @Nullable ReturnBodyContext projection(ClauseContext clause) {
    if (clause.withClause() != null) {
      return clause.withClause().returnBody();
    }
    return clause.returnClause() == null ? null : clause.returnClause().returnBody();
  }
}
