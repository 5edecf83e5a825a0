package dev.kindred.gremlin.limit;

import dev.kindred.algebra.WatchedText;
import dev.kindred.engine.QueryControl;
import java.util.regex.Pattern;
import org.apache.tinkerpop.gremlin.process.traversal.PBiPredicate;
import org.apache.tinkerpop.gremlin.process.traversal.Text;

/// TinkerPop's `regex`, which sees the query's time limit however badly it backtracks.
public final class WatchedRegex extends Text.RegexPredicate {
  private static final long serialVersionUID = 1;

  private final Pattern pattern;
  private final transient QueryControl control;

  public WatchedRegex(String expression, boolean negate, QueryControl control) {
    super(expression, negate);
    this.pattern = Pattern.compile(expression);
    this.control = control;
  }

  @Override
  public boolean test(String value, String expression) {
    return value != null && isNegate() != pattern.matcher(new WatchedText(value, control)).find();
  }

  @Override
  public PBiPredicate<String, String> negate() {
    return new WatchedRegex(getPattern(), !isNegate(), control);
  }
}
