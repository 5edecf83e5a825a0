package dev.kindred.store.graph;

import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Terms and their ids, which run from zero to [#size]. Safe for many threads.
public interface Dictionary {
  /// The id of no term: an absent term, an unbound variable, the default graph.
  long NONE = -1;

  long size();

  /// The term's id, or [#NONE].
  long find(TermBuffer term);

  default long find(Term term) {
    return find(new TermBuffer().set(term));
  }

  /// What [#find] gives for each of some terms. Those that are far away are looked for together.
  default long[] findAll(List<Term> terms) {
    TermBuffer buffer = new TermBuffer();
    return terms.stream().mapToLong(term -> find(buffer.set(term))).toArray();
  }

  /// As [Heads#search]. A store remembers the answer, and so gives it without decoding.
  default Optional<Heads> heads(Kind kind) {
    return Heads.search(this, kind);
  }

  /// The values of a kind of numbers or times, where they are kept apart from their text.
  default @Nullable Scalars scalars(Kind kind) {
    return null;
  }

  /// A reader of the triple terms, which are among some kinds.
  default TripleTerms tripleTerms(Kinds kinds) {
    return TripleTerms.spelledOut(this);
  }

  /// A decoder for one thread.
  Decoder decoder();

  /// Turns ids into terms. Ascending ids that lie close together are the cheapest.
  interface Decoder {
    /// The term, in a buffer that callers must not change and that the next call reuses.
    TermBuffer decode(long id);

    /// Says that some numbers are about to be decoded, so that those that are far away can be
    /// fetched together. Any that are not ids are ignored.
    default void expect(long[] ids, int count) {}
  }
}
