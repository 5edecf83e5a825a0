package dev.kindred.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.engine.QueryControl;
import dev.kindred.store.KindredException;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Store;
import dev.kindred.store.Transaction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Compares searches with a scan of the same literals.
class SearchPropertyTest {
  private static final Term LABEL = new Term.Iri("urn:label");
  private static final List<String> WORDS = List.of("red", "fox", "dog", "zug", "zap", "kilo");

  @TempDir Path folder;

  @Test
  void searchesEqualAScanThroughWritesCompactionsAndDamage() throws IOException {
    Random random = new Random(Long.getLong("kindred.seed", 1));
    Set<Term.Literal> model = new HashSet<>();
    for (int round = 0; round < Integer.getInteger("kindred.graphs", 12); round++) {
      try (Store store = Store.openOrCreate(folder);
          Snapshot old = store.snapshot()) {
        Set<Term.Literal> before = Set.copyOf(model);
        for (int step = 0; step < 3; step++) {
          Set<Term.Literal> changed = new HashSet<>(model);
          try (Transaction transaction = store.begin()) {
            for (int change = 0; change < 12; change++) {
              Term.Literal literal =
                  Term.Literal.tagged(
                      word(random) + " " + word(random),
                      List.of("id", "de", "sw").get(random.nextInt(3)));
              if (changed.add(literal)) {
                transaction.add(iri("s"), buffer(LABEL), buffer(literal), null);
              } else {
                changed.remove(literal);
                transaction.remove(iri("s"), buffer(LABEL), buffer(literal), null);
              }
            }
            compare(transaction.graph(), changed, random);
            if (random.nextInt(4) > 0) {
              transaction.commit();
              model = changed;
            }
          }
          if (random.nextInt(4) == 0) {
            store.compact();
          }
          try (Snapshot now = store.snapshot()) {
            compare(now.graph(), model, random);
          }
        }
        compare(old.graph(), before, random);
      }
      damage(random);
    }
  }

  @Test
  void textIsAnalysedByItsLanguage() {
    Term running = Term.Literal.tagged("Running foxes", "en-GB");
    Term tokyo = Term.Literal.tagged("東京都の地図", "ja");
    Term kyoto = Term.Literal.tagged("京都东部", "zh");
    try (Store store = Store.openOrCreate(folder);
        Transaction transaction = store.begin()) {
      for (Term literal : List.of(running, tokyo, kyoto)) {
        transaction.add(iri("s"), buffer(LABEL), buffer(literal), null);
      }
      Graph graph = transaction.graph();
      assertThat(find(graph, "run AND fox", null)).containsExactly(running);
      assertThat(find(graph, "running*", "en*")).containsExactly(running);
      assertThat(find(graph, "foxs~1", null)).containsExactly(running);
      assertThat(find(graph, "fox", "none")).isEmpty();
      assertThat(find(graph, "東京", null)).containsExactly(tokyo);
      assertThat(find(graph, "京", "zh")).containsExactly(kyoto);
      assertThat(find(graph, "京都", null)).containsExactlyInAnyOrder(tokyo, kyoto);
      TextIndex index = TextIndex.of(graph, new QueryControl());
      Map<String, long[]> fields = Map.of("label", new long[] {graph.dictionary().find(LABEL)});
      assertThat(
              index.subjects(
                  TextSearch.parse("label:fox AND 東京"), fields, GraphScope.DEFAULT, (_, _) -> true))
          .hasSize(1);
      assertThat(
              index.subjects(
                  TextSearch.parse("fox -東京"), fields, GraphScope.DEFAULT, (_, _) -> true))
          .isEmpty();
    }
  }

  @Test
  void aBadSearchGetsItsPlaceAndCause() {
    Map.of(
            "red AND",
            "character 8: it ends",
            "red ) fox",
            "character 5: \")\"",
            "red \"fox",
            "not closed",
            "(".repeat(99),
            "character 65: brackets",
            "a ".repeat(2000),
            "1024 clauses",
            "/(a{999}){999}/",
            "multiply",
            "/[ab]*a[ab]{40}/",
            "too complex",
            "/[a/",
            "character 1",
            " ",
            "empty")
        .forEach(
            (text, message) ->
                assertThatThrownBy(() -> TextSearch.parse(text))
                    .isInstanceOf(KindredException.class)
                    .hasMessageContaining(message));
  }

  private static void compare(Graph graph, Set<Term.Literal> model, Random random) {
    String one = word(random);
    String two = word(random);
    Map<String, Predicate<String>> searches =
        Map.of(
            one,
            text -> text.contains(one),
            one + " AND " + two,
            text -> text.contains(one) && text.contains(two),
            one + " -" + two,
            text -> text.contains(one) && !text.contains(two),
            '"' + one + " " + two + '"',
            text -> text.equals(one + " " + two),
            "z* " + two,
            text -> text.contains("z") || text.contains(two));
    String language = random.nextBoolean() ? null : "de";
    searches.forEach(
        (search, test) ->
            assertThat(find(graph, search, language))
                .as(search)
                .containsExactlyInAnyOrderElementsOf(
                    model.stream()
                        .filter(literal -> test.test(literal.lexicalForm()))
                        .filter(literal -> language == null || literal.language().equals(language))
                        .toList()));
  }

  private static List<Term> find(Graph graph, String search, String language) {
    long label = graph.dictionary().find(LABEL);
    Matches matches =
        TextIndex.of(graph, new QueryControl())
            .search(TextSearch.parse(search), new long[] {label}, language);
    List<Term> found = new ArrayList<>();
    float last = Float.MAX_VALUE;
    for (Hits hits = matches.hits(); hits.next(); last = hits.score()) {
      assertThat(hits.score())
          .isLessThanOrEqualTo(last)
          .isEqualTo(matches.score(label, hits.literal()));
      found.add(graph.dictionary().decoder().decode(hits.literal()).toTerm());
    }
    int tested = 0;
    for (long id = 0; id < graph.dictionary().size(); id++) {
      tested += matches.score(label, id) == Matches.NO_MATCH ? 0 : 1;
    }
    assertThat(found).hasSize(tested);
    return found;
  }

  private void damage(Random random) throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(folder)) {
      files =
          all.filter(file -> file.startsWith(folder.resolve("text")) && Files.isRegularFile(file))
              .sorted()
              .toList();
    }
    if (files.isEmpty()) {
      return;
    }
    Path file = files.get(random.nextInt(files.size()));
    byte[] bytes = Files.readAllBytes(file);
    int place = random.nextInt(bytes.length);
    bytes[place] = (byte) (bytes[place] ^ 4);
    switch (random.nextInt(3)) {
      case 0 -> Files.delete(file);
      case 1 -> Files.write(file, Arrays.copyOf(bytes, place));
      default -> Files.write(file, bytes);
    }
  }

  private static String word(Random random) {
    return WORDS.get(random.nextInt(WORDS.size()));
  }

  private static TermBuffer iri(String name) {
    return buffer(new Term.Iri("urn:" + name));
  }

  private static TermBuffer buffer(Term term) {
    return new TermBuffer().set(term);
  }
}
