package dev.kindred.text;

import dev.kindred.algebra.Evaluation;
import dev.kindred.store.KindredException;
import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.graph.Annex;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.term.Term;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.jspecify.annotations.Nullable;

/// The text index as one snapshot sees it. It is cheap to get, and lasts while the snapshot is
/// open. Callers check with [TextChoices] that a predicate is chosen, since any that is searched is
/// indexed.
public final class TextIndex {
  private final DeltaGraph graph;
  private final GenerationIndex index;
  private final Evaluation limits;

  private TextIndex(DeltaGraph graph, Annex annex, Evaluation limits) {
    this.graph = graph;
    this.index =
        annex.get(
            GenerationIndex.class,
            _ -> {
              // The first one loads Lucene.
              limits.beforeWaiting();
              return new GenerationIndex(annex, graph.stored());
            });
    this.limits = limits;
  }

  /// The index of a snapshot's or a transaction's graph, or of the stated triples under a view.
  public static TextIndex of(Graph graph, Evaluation limits) {
    Graph stated = graph.stated();
    Annex annex = stated instanceof DeltaGraph delta ? delta.annex() : null;
    if (annex == null) {
      throw new KindredException(
          "Text search is not supported on a cluster. It needs a store on one machine");
    }
    TextSearch.quietLucene();
    return new TextIndex((DeltaGraph) stated, annex, limits);
  }

  /// Builds what is missing for the chosen predicates, and removes the files of all others.
  public void prepare() {
    long[] chosen =
        started(
            TextChoices.predicates(graph.metadata()).stream()
                .mapToLong(iri -> graph.dictionary().find(new Term.Iri(iri)))
                .toArray());
    index.files.sweep(predicate -> Arrays.binarySearch(chosen, predicate) >= 0);
    try {
      for (long predicate : chosen) {
        Corpus _ = index.corpus(graph, predicate, limits);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /// Searches each literal by itself. A search that names a field is refused.
  ///
  /// @param predicates their ids, of which negative ones are ignored
  /// @param language a tag, a tag's start and `*`, `none` for untagged text, or null for all text
  public Matches search(TextSearch search, long[] predicates, @Nullable String language) {
    if (!search.fields().isEmpty()) {
      throw new KindredException(
          "The search names the field '"
              + Collections.min(search.fields())
              + "', and here predicates say what is searched. To search for a colon, put a backslash before it");
    }
    return matches(search.clause, predicates, language);
  }

  /// The score of each subject whose literals together match a search, in no order.
  ///
  /// @param fields the predicates of each name that may stand before a colon. A clause without a
  ///   name searches them all, and one with another name matches nothing.
  /// @param counts whether an object of a predicate is to be searched, given the two in that order
  public Map<Long, Float> subjects(
      TextSearch search,
      Map<String, long[]> fields,
      GraphScope scope,
      BiPredicate<Long, Long> counts) {
    Map<Long, Float> scores =
        new SubjectSearch(this, graph, fields, scope, counts, limits).scores(search.clause);
    return scores == null ? Map.of() : scores;
  }

  Matches matches(Clause clause, long[] predicates, @Nullable String language) {
    try {
      List<Matches.Part> parts = new ArrayList<>();
      for (long predicate : started(predicates)) {
        Corpus corpus = index.corpus(graph, predicate, limits);
        Query query = new Queries(index.languages, corpus.fields, language).of(clause);
        if (query != null) {
          parts.add(
              new Matches.Part(
                  predicate,
                  corpus,
                  corpus.createWeight(corpus.rewrite(query), ScoreMode.COMPLETE, 1),
                  graph.adjacency(predicate, Direction.BACKWARD, GraphScope.EACH).neighbours()));
        }
      }
      return new Matches(parts, limits);
    } catch (IndexSearcher.TooManyClauses e) {
      throw new KindredException(
          "The search has more than " + e.getMaxClauseCount() + " clauses", e);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /// The distinct predicates, ascending, whose indexes are now being opened side by side.
  private long[] started(long[] predicates) {
    long[] distinct = Arrays.stream(predicates).filter(id -> id >= 0).sorted().distinct().toArray();
    for (long predicate : distinct) {
      var _ = index.start(predicate);
    }
    return distinct;
  }

  static KindredException failure(IOException cause) {
    return new KindredException("The text index could not be read: " + cause.getMessage(), cause);
  }
}
