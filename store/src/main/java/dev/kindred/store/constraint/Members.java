package dev.kindred.store.constraint;

import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.IdQuad;
import dev.kindred.store.graph.TripleTerms;
import dev.kindred.store.graph.VertexReader;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/// The members that a constraint has in one graph.
sealed interface Members {

  /// A vertex, whose predicate and object are [Dictionary#NONE], or an edge.
  record Member(long subject, long predicate, long object, List<Long> holders) {}

  /// About how many there are.
  long estimate();

  void forEach(Consumer<Member> visitor);

  /// Those whose values lie on a vertex.
  List<Member> heldBy(long holder);

  /// Those that a quad may have made or regrouped by coming or going. Values do not count.
  List<Member> shapedBy(IdQuad quad);

  /// Whether a quad may have regrouped any of them.
  default boolean areAllShapedBy(IdQuad quad) {
    return false;
  }

  /// The vertices of a class.
  record Vertices(VertexReader reader, Meaning owner, long type) implements Members {
    Vertices(VertexReader reader, Meaning owner) {
      this(reader, owner, reader.id(Vocabulary.RDF_TYPE));
    }

    @Override
    public long estimate() {
      return Arrays.stream(owner.classes())
          .map(each -> reader.degree(each, type, Direction.BACKWARD))
          .sum();
    }

    @Override
    public void forEach(Consumer<Member> visitor) {
      for (long each : owner.classes()) {
        reader.forEachNeighbour(
            each, type, Direction.BACKWARD, vertex -> visitor.accept(member(vertex)));
      }
    }

    @Override
    public List<Member> heldBy(long holder) {
      for (long each : reader.classes(holder)) {
        if (owner.covers(each)) {
          return List.of(member(holder));
        }
      }
      return List.of();
    }

    @Override
    public List<Member> shapedBy(IdQuad quad) {
      return quad.predicate() == type && owner.covers(quad.object())
          ? heldBy(quad.subject())
          : List.of();
    }

    private static Member member(long vertex) {
      return new Member(vertex, Dictionary.NONE, Dictionary.NONE, List.of(vertex));
    }
  }

  /// The edges of a predicate that lead to resources. Where the predicate is marked as having
  /// parallels, each reifier with a parallel's name is an edge of its own.
  record Edges(VertexReader reader, Meaning owner, TripleTerms triples, long reifies, long mark)
      implements Members {
    Edges(VertexReader reader, Meaning owner) {
      this(
          reader,
          owner,
          reader.graph().dictionary().tripleTerms(reader.graph().kinds()),
          reader.id(Vocabulary.RDF_REIFIES),
          reader.id(Vocabulary.HAS_PARALLELS));
    }

    @Override
    public long estimate() {
      return Arrays.stream(owner.predicates())
          .map(predicate -> reader.edges(predicate, Direction.FORWARD).edgeCount())
          .sum();
    }

    @Override
    public void forEach(Consumer<Member> visitor) {
      for (long predicate : owner.predicates()) {
        reader
            .sources(predicate, Direction.FORWARD)
            .forEach(
                subject -> {
                  for (long object : reader.neighbours(subject, predicate, Direction.FORWARD)) {
                    of(subject, predicate, object).forEach(visitor);
                  }
                });
      }
    }

    @Override
    public List<Member> heldBy(long holder) {
      List<Member> held = new ArrayList<>(1);
      long[] parts = new long[3];
      for (long triple : reader.neighbours(holder, reifies, Direction.FORWARD)) {
        if (!triples.split(triple, parts) || !isMember(parts[0], parts[1], parts[2])) {
          continue;
        }
        if (isParallel(holder, parts[1])) {
          held.add(new Member(parts[0], parts[1], parts[2], List.of(holder)));
        } else {
          held.add(of(parts[0], parts[1], parts[2]).getLast());
        }
      }
      return held;
    }

    @Override
    public List<Member> shapedBy(IdQuad quad) {
      if (quad.predicate() != reifies) {
        return of(quad.subject(), quad.predicate(), quad.object());
      }
      long[] parts = new long[3];
      if (!triples.split(quad.object(), parts) || !owner.covers(parts[1])) {
        return List.of();
      }
      return reader.contains(quad.subject(), reifies, quad.object())
          ? heldBy(quad.subject())
          : of(parts[0], parts[1], parts[2]);
    }

    @Override
    public boolean areAllShapedBy(IdQuad quad) {
      return quad.predicate() == mark && owner.covers(quad.subject());
    }

    /// The edges that a triple stands for. The one that is no parallel comes last.
    private List<Member> of(long subject, long predicate, long object) {
      if (!isMember(subject, predicate, object)) {
        return List.of();
      }
      List<Member> members = new ArrayList<>(1);
      List<Long> others = new ArrayList<>(1);
      long triple = triples.find(subject, predicate, object);
      for (long holder : reader.neighbours(triple, reifies, Direction.BACKWARD)) {
        if (isParallel(holder, predicate)) {
          members.add(new Member(subject, predicate, object, List.of(holder)));
        } else {
          others.add(holder);
        }
      }
      if (members.isEmpty() || !others.isEmpty()) {
        members.add(new Member(subject, predicate, object, others));
      }
      return members;
    }

    private boolean isMember(long subject, long predicate, long object) {
      return owner.covers(predicate)
          && reader.contains(subject, predicate, object)
          && reader.isResource(object);
    }

    private boolean isParallel(long holder, long predicate) {
      return reader.degree(predicate, mark, Direction.FORWARD) > 0
          && reader.term(holder) instanceof Term.Iri(String iri)
          && iri.startsWith(Vocabulary.PARALLEL);
    }
  }
}
