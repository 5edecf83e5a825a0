package dev.kindred.store.term;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.store.Snapshot;
import dev.kindred.store.Store;
import dev.kindred.store.Transaction;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TermCheckTest {
  private static final Term IRI = new Term.Iri("urn:a");
  private static final Term BLANK = new Term.BlankNode("any label.");
  private static final Term TEXT = Term.Literal.string("\0\uFFFD😀");

  @Test
  void tagsAndIrisFollowTheirGrammars() {
    Random random = new Random(1);
    for (int trial = 0; trial < 20_000; trial++) {
      String tag = text(random, "en", "-", "-", "US", "1", "abcdef", "--ltr", "--rtl", "_", "é");
      assertThat(tag.isEmpty() || accepts(Term.Literal.tagged("x", tag)))
          .as(tag)
          .isEqualTo(tag.matches("|[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*(--(ltr|rtl))?"));
      String iri = text(random, "a", "a:", ":", "1", "+", "/", " ", "{", "\n", "é", "\uFFFD", "😀");
      boolean valid = iri.matches("[a-zA-Z][a-zA-Z0-9+.-]*:[^ {\n\uFFFD]*");
      assertThat(
              List.of(
                  TermCheck.isIri(iri),
                  accepts(new Term.Iri(iri)),
                  accepts(Term.Literal.typed("x", iri)),
                  accepts(new Term.TripleTerm(IRI, IRI, triple(new Term.Iri(iri))))))
          .as(iri)
          .containsOnly(valid);
    }
  }

  @Test
  void eachPlaceTakesItsOwnKindsOfTerm() {
    check(BLANK, IRI, new Term.TripleTerm(BLANK, IRI, triple(TEXT)), BLANK);
    assertRefused("a subject must", TEXT, IRI, IRI, null);
    assertRefused("a subject must", triple(IRI), IRI, IRI, null);
    assertRefused("a predicate must", IRI, BLANK, IRI, null);
    assertRefused("name must", IRI, IRI, IRI, TEXT);
    assertRefused("a space", IRI, IRI, IRI, new Term.Iri("urn:a b"));
    assertRefused("union", IRI, IRI, IRI, new Term.Iri(TermCheck.UNION_GRAPH));
    assertRefused("a subject must", IRI, IRI, triple(new Term.TripleTerm(TEXT, IRI, IRI)), null);
    assertRefused("a predicate must", IRI, IRI, new Term.TripleTerm(IRI, BLANK, IRI), null);
  }

  @Test
  void aLiteralMayBeIllTypedButNotMalformed() {
    assertThat(accepts(Term.Literal.typed("x", Vocabulary.XSD_INTEGER))).isTrue();
    assertThat(
            List.of(
                Term.Literal.typed("x", Vocabulary.RDF_LANG_STRING),
                Term.Literal.typed("x", Vocabulary.RDF_DIR_LANG_STRING),
                Term.Literal.typed("x", Vocabulary.XSD + "a b"),
                Term.Literal.typed("x", "urn:a\0b"),
                Term.Literal.tagged("x", "en\0US"),
                Term.Literal.string("a\uD83D"),
                Term.Literal.string("\uDE00\uD83D")))
        .noneMatch(TermCheckTest::accepts);
  }

  @Test
  void limitsAreInclusive() {
    TermCheck limits = new TermCheck(100, 2);
    TermBuffer iri = buffer(IRI);
    limits.requireWithinLimits(iri, iri, buffer(Term.Literal.string("x".repeat(100))), null);
    limits.requireWithinLimits(iri, iri, buffer(triple(triple(IRI))), null);
    assertThatThrownBy(
            () -> limits.requireWithinLimits(iri, iri, iri, buffer(new Term.Iri("é".repeat(51)))))
        .hasMessageContaining("--max-term-size");
    assertThatThrownBy(
            () -> limits.requireWithinLimits(iri, iri, buffer(triple(triple(triple(IRI)))), null))
        .hasMessageContaining("--max-nesting");
  }

  @Test
  void aTransactionRefusesAQuadAndGoesOn(@TempDir Path folder) {
    TermBuffer iri = buffer(IRI);
    try (Store store = Store.openOrCreate(folder)) {
      try (Transaction transaction = store.begin()) {
        assertThatThrownBy(() -> transaction.add(iri, iri, buffer(new Term.Iri("a")), null))
            .hasMessage("The IRI <a> has no scheme");
        transaction.add(iri, iri, iri, null);
        transaction.commit();
      }
      try (Snapshot snapshot = store.snapshot()) {
        assertThat(snapshot.graph().quadCount()).isOne();
      }
    }
  }

  private static String text(Random random, String... parts) {
    StringBuilder text = new StringBuilder();
    random.ints(random.nextInt(6), 0, parts.length).forEach(index -> text.append(parts[index]));
    return text.toString();
  }

  private static Term triple(Term object) {
    return new Term.TripleTerm(IRI, IRI, object);
  }

  private static boolean accepts(Term object) {
    try {
      check(IRI, IRI, object, null);
      return true;
    } catch (TermCheck.RefusedException _) {
      return false;
    }
  }

  private static void assertRefused(
      String reason, Term subject, Term predicate, Term object, Term graph) {
    assertThatThrownBy(() -> check(subject, predicate, object, graph))
        .isInstanceOfSatisfying(
            TermCheck.RefusedException.class, e -> assertThat(e.reason()).contains(reason));
  }

  private static void check(Term subject, Term predicate, Term object, Term graph) {
    TermCheck.requireWellFormed(
        buffer(subject), buffer(predicate), buffer(object), graph == null ? null : buffer(graph));
  }

  private static TermBuffer buffer(Term term) {
    return new TermBuffer().set(term);
  }
}
