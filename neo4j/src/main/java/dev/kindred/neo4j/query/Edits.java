package dev.kindred.neo4j.query;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import kindred.shaded.antlr.v4.runtime.ParserRuleContext;

/// Replacements for parts of a statement, which leave all other text as it was written.
final class Edits {
  /// The code points `[from, to)` and what replaces them.
  private record Edit(int from, int to, String text) {}

  private final List<Edit> edits = new ArrayList<>();

  void replace(ParserRuleContext part, String text) {
    replace(part, part, text);
  }

  void replace(ParserRuleContext first, ParserRuleContext last, String text) {
    edits.add(new Edit(first.start.getStartIndex(), last.stop.getStopIndex() + 1, text));
  }

  void append(ParserRuleContext part, String text) {
    int end = part.stop.getStopIndex() + 1;
    edits.add(new Edit(end, end, text));
  }

  void addAll(Edits others) {
    edits.addAll(others.edits);
  }

  String applyTo(String statement) {
    int[] points = statement.codePoints().toArray();
    StringBuilder result = new StringBuilder();
    int next = 0;
    for (Edit edit : edits.stream().sorted(Comparator.comparingInt(Edit::from)).toList()) {
      result.append(new String(points, next, edit.from() - next)).append(edit.text());
      next = edit.to();
    }
    return result.append(new String(points, next, points.length - next)).toString();
  }
}
