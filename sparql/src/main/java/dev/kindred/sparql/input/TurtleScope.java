package dev.kindred.sparql.input;

import dev.kindred.store.term.TermBuffer;
import org.jspecify.annotations.Nullable;

/// What a statement of Turtle or TriG takes from the text before it.
///
/// @param opening a text that opens the graph block which it is in, or an empty one outside any
/// @param graph that block's name, if it has one
record TurtleScope(PrefixTable prefixes, String base, String opening, @Nullable TermBuffer graph) {
  boolean isInBlock() {
    return !opening.isEmpty();
  }

  TurtleScope withBlock(String newOpening, @Nullable TermBuffer name) {
    return new TurtleScope(prefixes, base, newOpening, name);
  }
}
