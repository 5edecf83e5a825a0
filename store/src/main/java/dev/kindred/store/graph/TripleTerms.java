package dev.kindred.store.graph;

/// Goes between a triple term's id and those of its parts, for one thread.
public interface TripleTerms {
  /// Those of a dictionary that has none.
  TripleTerms NONE =
      new TripleTerms() {
        @Override
        public long find(long subject, long predicate, long object) {
          return Dictionary.NONE;
        }

        @Override
        public boolean split(long id, long[] parts) {
          return false;
        }
      };

  /// The id of the triple term of three stored terms, or [Dictionary#NONE].
  long find(long subject, long predicate, long object);

  /// Sets `parts` to the ids of a stored term's subject, predicate and object. It is false if that
  /// is no triple term, or if the dictionary lacks one of them.
  boolean split(long id, long[] parts);

  /// Works on the terms' bytes, and so with any dictionary.
  static TripleTerms spelledOut(Dictionary dictionary) {
    return new SpelledTriples(dictionary);
  }
}
