package dev.kindred.algebra;

import dev.kindred.store.term.Term;

/// A front end's total order of terms, for sorting, MIN and MAX. Unbound comes first.
///
/// It must put blank nodes before IRIs, and order blank nodes, IRIs and `xsd:string`s each by code
/// point and canonical `xsd:integer`s by value, because the engine compares those without it.
public interface TermOrder {
  /// The term prepared for repeated comparison.
  Key key(Term term);

  /// Whether it orders strings with a language by that and then by text, each by code point, which
  /// is also the order of their ids.
  default boolean ordersByLanguage() {
    return false;
  }

  /// Whether every node of a cluster knows it.
  default boolean isPortable() {
    return false;
  }

  /// Compares with keys of the same order. Different terms of equal value may tie.
  interface Key extends Comparable<Key> {}
}
