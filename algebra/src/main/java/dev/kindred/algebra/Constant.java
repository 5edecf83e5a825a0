package dev.kindred.algebra;

import dev.kindred.store.term.Term;

/// A term written in the query.
public record Constant(Term term) implements Operand {
  public static final Constant TRUE = new Constant(Term.TRUE);

  @Override
  public String toString() {
    return term.toString();
  }
}
