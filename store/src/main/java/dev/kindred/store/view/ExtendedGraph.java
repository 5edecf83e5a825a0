package dev.kindred.store.view;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Heads;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.Metadata;
import dev.kindred.store.graph.Scalars;
import dev.kindred.store.graph.TripleTerms;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// A graph with some undirected predicates beside its own. Each can be found by a name, and has a
/// negative id, so that no variable is ever bound to it.
public record ExtendedGraph(Graph graph, List<Term> names, List<UndirectedPredicate> undirected)
    implements Graph {
  private static final long FIRST_ID = -16;

  @Override
  public Dictionary dictionary() {
    Dictionary stored = graph.dictionary();
    return new Dictionary() {
      @Override
      public TripleTerms tripleTerms(Kinds kinds) {
        return stored.tripleTerms(kinds);
      }

      @Override
      public long size() {
        return stored.size();
      }

      @Override
      public long find(TermBuffer term) {
        return stored.find(term);
      }

      @Override
      public long find(Term term) {
        int place = names.indexOf(term);
        return place < 0 ? stored.find(term) : FIRST_ID - place;
      }

      @Override
      public long[] findAll(List<Term> terms) {
        long[] ids = stored.findAll(terms);
        Arrays.setAll(
            ids, index -> names.contains(terms.get(index)) ? find(terms.get(index)) : ids[index]);
        return ids;
      }

      @Override
      public Optional<Heads> heads(Kind kind) {
        return stored.heads(kind);
      }

      @Override
      public @Nullable Scalars scalars(Kind kind) {
        return stored.scalars(kind);
      }

      @Override
      public Decoder decoder() {
        return stored.decoder();
      }
    };
  }

  @Override
  public Adjacency adjacency(long predicate, Direction direction, GraphScope scope) {
    return predicate > FIRST_ID
        ? graph.adjacency(predicate, direction, scope)
        : undirected.get((int) (FIRST_ID - predicate)).edges();
  }

  @Override
  public KindLinks links(long predicate) {
    return predicate > FIRST_ID
        ? graph.links(predicate)
        : undirected.get((int) (FIRST_ID - predicate)).links();
  }

  @Override
  public long version() {
    return graph.version();
  }

  @Override
  public long numbering() {
    return graph.numbering();
  }

  @Override
  public long versionOf(long predicate) {
    return predicate > FIRST_ID ? graph.versionOf(predicate) : version();
  }

  @Override
  public boolean isPartitioned() {
    return graph.isPartitioned();
  }

  @Override
  public int nodeCount() {
    return graph.nodeCount();
  }

  @Override
  public boolean infers() {
    return graph.infers();
  }

  @Override
  public Graph stated() {
    return graph.stated();
  }

  @Override
  public long predicateTo(long predicate, long object) {
    return predicate > FIRST_ID ? graph.predicateTo(predicate, object) : predicate;
  }

  @Override
  public Kinds kinds() {
    return graph.kinds();
  }

  @Override
  public long quadCount() {
    return graph.quadCount();
  }

  @Override
  public long[] predicates() {
    return graph.predicates();
  }

  @Override
  public long[] predicatesOf(long vertex, Direction direction) {
    return graph.predicatesOf(vertex, direction);
  }

  @Override
  public Adjacency graphSubjects() {
    return graph.graphSubjects();
  }

  @Override
  public long tripleCount(long name) {
    return graph.tripleCount(name);
  }

  @Override
  public Metadata metadata() {
    return graph.metadata();
  }
}
