package dev.kindred.sparql.inference;

import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.Heads;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.Scalars;
import dev.kindred.store.graph.TripleTerms;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// A store's terms, and after them a few that inference concludes and the store lacks.
record WiderDictionary(Graph stored, List<Term> added) implements Dictionary {
  /// The store's kinds, with the added terms among the recent ones.
  Kinds kinds() {
    long first = stored.kinds().firstRecent();
    List<Kind> all = new ArrayList<>(stored.kinds().list());
    all.removeIf(kind -> kind.category() == Kind.Category.RECENT);
    all.add(new Kind(first, size(), Kind.Category.RECENT, new long[0], ""));
    return new Kinds(all);
  }

  @Override
  public long size() {
    return stored.dictionary().size() + added.size();
  }

  @Override
  public long find(TermBuffer term) {
    long id = stored.dictionary().find(term);
    return id == NONE && term.tag() == TermBuffer.IRI ? findAdded(term.toTerm()) : id;
  }

  @Override
  public long[] findAll(List<Term> terms) {
    long[] ids = stored.dictionary().findAll(terms);
    Arrays.setAll(ids, index -> ids[index] == NONE ? findAdded(terms.get(index)) : ids[index]);
    return ids;
  }

  private long findAdded(Term term) {
    int place = added.indexOf(term);
    return place < 0 ? NONE : stored.dictionary().size() + place;
  }

  @Override
  public Optional<Heads> heads(Kind kind) {
    return kind.category() == Kind.Category.RECENT
        ? Dictionary.super.heads(kind)
        : stored.dictionary().heads(kind);
  }

  @Override
  public @Nullable Scalars scalars(Kind kind) {
    return kind.category() == Kind.Category.RECENT ? null : stored.dictionary().scalars(kind);
  }

  @Override
  public TripleTerms tripleTerms(Kinds kinds) {
    return stored.dictionary().tripleTerms(stored.kinds());
  }

  @Override
  public Decoder decoder() {
    Decoder decoder = stored.dictionary().decoder();
    long first = stored.dictionary().size();
    return new Decoder() {
      @Override
      public TermBuffer decode(long id) {
        return id < first
            ? decoder.decode(id)
            : new TermBuffer().set(added.get((int) (id - first)));
      }

      @Override
      public void expect(long[] ids, int count) {
        decoder.expect(ids, count);
      }
    };
  }
}
