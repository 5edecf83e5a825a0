package dev.kindred.server;

import dev.kindred.engine.QueryControl;
import dev.kindred.propertygraph.graph.Namespace;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.VertexReader;
import dev.kindred.store.term.Term;
import dev.kindred.text.Hits;
import dev.kindred.text.TextChoices;
import dev.kindred.text.TextIndex;
import dev.kindred.text.TextSearch;
import dev.kindred.typestats.NeighbourList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Finds the resources, in all graphs, that have a text in which each of some typed words begins a
/// word. It asks the text index about the predicates that have one, and reads a bounded number of
/// the other names.
final class LabelSearch {
  private static final int MAX_HITS = 20;
  private static final int MAX_ASKED = 1000;
  private static final int MAX_SCANNED = 200_000;
  private static final int MAX_CHARACTERS = 200;
  private static final Pattern NAMING =
      Pattern.compile("[#/:](label|prefLabel|altLabel|name|title)$");

  /// Scripts that are written without spaces, so that a word may begin anywhere.
  private static final Pattern UNSPACED =
      Pattern.compile("[\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}\\p{IsThai}]");

  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{M}\\p{N}]+");
  private static final Pattern NO_LETTER = Pattern.compile("[^\\p{L}\\p{M}\\p{N}]");

  /// What stands between two spaces, from its first letter or digit to its last.
  private static final Pattern BETWEEN_SPACES =
      Pattern.compile("(?U)[\\p{L}\\p{M}\\p{N}](?:\\S*[\\p{L}\\p{M}\\p{N}])?");

  private final Graph graph;
  private final VertexReader reader;
  private final QueryControl control;
  private final String typed;
  private final List<String> words;
  private final List<Match> matches = new ArrayList<>();
  private long scanned;

  /// @param unindexed the predicates of names that have no index
  /// @param scanned how many of their values were read
  /// @param isWhole whether that was all of them
  /// @param inCluster whether the graph is a cluster's, which has no text index
  record Found(
      List<Hit> hits, List<String> unindexed, long scanned, boolean isWhole, boolean inCluster) {}

  /// @param text the one that matched
  /// @param isNode whether Cypher or an import made it
  record Hit(
      String id,
      List<String> types,
      @Nullable String name,
      String predicate,
      String text,
      boolean isNode) {}

  /// @param rank lower for a better match
  private record Match(long predicate, long literal, String text, int rank) {}

  LabelSearch(Graph graph, String typed, QueryControl control) {
    this.graph = graph;
    this.reader = new VertexReader(graph);
    this.control = control;
    this.typed = typed.strip().toLowerCase(Locale.ROOT);
    this.words = WORD.matcher(this.typed).results().map(MatchResult::group).distinct().toList();
  }

  Found run() {
    Set<String> chosen = TextChoices.predicates(graph.metadata());
    List<Long> unindexed = new ArrayList<>();
    for (long predicate : words.isEmpty() ? new long[0] : graph.predicates()) {
      boolean isChosen = chosen.contains(iri(predicate));
      if (isChosen && !graph.isPartitioned()) {
        ask(predicate);
      } else if (isChosen || isNaming(predicate)) {
        unindexed.add(predicate);
      }
    }
    boolean isWhole = true;
    for (int place = 0; place < unindexed.size(); place++) {
      isWhole &= scan(unindexed.get(place), (MAX_SCANNED - scanned) / (unindexed.size() - place));
    }
    return new Found(
        best(),
        unindexed.stream().map(this::iri).toList(),
        scanned,
        isWhole,
        graph.isPartitioned());
  }

  /// Takes the best values that a predicate's index finds.
  private void ask(long predicate) {
    boolean isName = isNaming(predicate);
    Hits hits =
        TextIndex.of(graph, control)
            .search(TextSearch.parse(search()), new long[] {predicate}, null)
            .hits();
    for (int count = 0; count < MAX_ASKED && hits.next(); count++) {
      add(
          predicate,
          isName,
          hits.literal(),
          ((Term.Literal) reader.term(hits.literal())).lexicalForm());
    }
  }

  /// What was typed, in Lucene's syntax. The index takes `O'Brien` or `3.5` as one word and `x-ray`
  /// as two, so both are tried. The phrase at the end only puts whole words first.
  private String search() {
    StringBuilder search = new StringBuilder();
    for (MatchResult part : BETWEEN_SPACES.matcher(typed).results().toList()) {
      search
          .append("+(")
          .append(NO_LETTER.matcher(part.group()).replaceAll("\\\\$0"))
          .append("* (");
      WORD.matcher(part.group())
          .results()
          .forEach(word -> search.append(" +").append(word.group()).append('*'));
      search.append(")) ");
    }
    return search.append('"').append(String.join(" ", words)).append('"').toString();
  }

  /// Reads some of a predicate's values, and tells whether those were all.
  private boolean scan(long predicate, long most) {
    boolean isName = isNaming(predicate);
    PrimitiveIterator.OfLong values =
        VertexReader.sources(subjects(predicate), 0, graph.dictionary().size()).iterator();
    for (long end = scanned + most; scanned < end && values.hasNext(); scanned++) {
      control.checkCancelled();
      long value = values.nextLong();
      if (reader.term(value) instanceof Term.Literal literal) {
        String lower = literal.lexicalForm().toLowerCase(Locale.ROOT);
        if (words.stream().allMatch(word -> beginsAWord(word, lower))) {
          add(predicate, isName, value, literal.lexicalForm());
        }
      }
    }
    return !values.hasNext();
  }

  private static boolean beginsAWord(String word, String text) {
    for (int at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
      if (at == 0
          || !Character.isLetterOrDigit(text.codePointBefore(at))
          || UNSPACED.matcher(word).lookingAt()) {
        return true;
      }
    }
    return false;
  }

  private void add(long predicate, boolean isName, long literal, String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    int closeness = lower.equals(typed) ? 0 : lower.startsWith(typed) ? 1 : 2;
    matches.add(new Match(predicate, literal, cut(text), closeness + (isName ? 0 : 3)));
  }

  private List<Hit> best() {
    matches.sort(
        Comparator.comparingInt(Match::rank)
            .thenComparingInt(match -> match.text().length())
            .thenComparing(Match::text));
    Map<Long, Match> bySubject = new LinkedHashMap<>();
    for (int next = 0; next < matches.size() && bySubject.size() < MAX_HITS; next++) {
      Match match = matches.get(next);
      NeighbourList subjects = NeighbourList.of(subjects(match.predicate()), match.literal());
      for (long place = 0; place < subjects.size() && bySubject.size() < MAX_HITS; place++) {
        bySubject.putIfAbsent(subjects.get(place), match);
      }
    }
    Neighbourhood neighbourhood = new Neighbourhood(graph, control);
    List<Hit> hits = new ArrayList<>();
    bySubject.forEach(
        (subject, match) -> {
          Neighbourhood.Vertex vertex = neighbourhood.summary(subject);
          boolean isNode =
              Namespace.NODE.holds(reader.term(subject)) && reader.classes(subject).length > 0;
          hits.add(
              new Hit(
                  vertex.id(),
                  vertex.types(),
                  vertex.name(),
                  iri(match.predicate()),
                  match.text(),
                  isNode));
        });
    return hits;
  }

  private static String cut(String text) {
    return text.codePointCount(0, text.length()) <= MAX_CHARACTERS
        ? text
        : text.substring(0, text.offsetByCodePoints(0, MAX_CHARACTERS)) + "…";
  }

  private boolean isNaming(long predicate) {
    return NAMING.matcher(iri(predicate)).find();
  }

  private Adjacency subjects(long predicate) {
    return graph.adjacency(predicate, Direction.BACKWARD, GraphScope.UNION);
  }

  private String iri(long predicate) {
    return ((Term.Iri) reader.term(predicate)).value();
  }
}
