package dev.kindred.gremlin.strategy;

import dev.kindred.engine.Rows;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A row of a plan, and how often it occurs.
record Row(@Nullable Term[] terms, long repeats) {
  static List<Row> all(Rows rows, int width) {
    List<Row> all = new ArrayList<>(rows.size());
    for (int row = 0; row < rows.size(); row++) {
      all.add(new Row(rows.terms(row, width), rows.repeats(row)));
    }
    return all;
  }
}
