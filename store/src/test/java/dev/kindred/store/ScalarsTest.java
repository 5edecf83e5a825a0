package dev.kindred.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.Heads;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.Scalars;
import dev.kindred.store.term.Scalar;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Stored values and heads, against Java's own readers of the same text.
class ScalarsTest {
  @TempDir Path folder;

  @Test
  void storedValuesAreThoseOfTheirText() {
    Random random = new Random(1);
    List<Term> terms = new ArrayList<>();
    for (int round = 0; round < 500; round++) {
      long number = random.nextLong() >> random.nextInt(64);
      terms.add(Term.Literal.integer(number));
      terms.add(
          Term.Literal.typed(
              BigDecimal.valueOf(number, random.nextInt(22)).toPlainString(),
              Vocabulary.XSD_DECIMAL));
      terms.add(
          Term.Literal.typed(
              Double.toString(number * random.nextGaussian()), Vocabulary.XSD_DOUBLE));
      OffsetDateTime time =
          Instant.ofEpochSecond(
                  random.nextLong(-60_000_000_000L, 250_000_000_000L),
                  random.nextInt(1000) * (long) Math.pow(1000, random.nextInt(3)))
              .atOffset(ZoneOffset.ofTotalSeconds(900 * random.nextInt(-56, 57)));
      terms.add(
          Term.Literal.typed(
              DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time), Vocabulary.XSD_DATE_TIME));
    }
    int[] fitting = {0};
    read(
        terms,
        graph -> {
          for (Term term : terms) {
            long id = graph.dictionary().find(term);
            Scalars scalars =
                graph.dictionary().scalars(graph.kinds().get(graph.kinds().indexOf(id)));
            String text = ((Term.Literal) term).lexicalForm();
            long value = scalars.value(id);
            int detail = scalars.detail(id);
            if (detail == Scalars.UNFIT) {
              continue;
            }
            fitting[0]++;
            switch (scalars.form()) {
              case DOUBLE ->
                  assertThat(Double.longBitsToDouble(value)).isEqualTo(Double.parseDouble(text));
              case DATE_TIME ->
                  assertThat(
                          Instant.EPOCH
                              .plus(value, ChronoUnit.MICROS)
                              .atOffset(ZoneOffset.ofTotalSeconds(60 * detail))
                              .toString())
                      .isEqualTo(OffsetDateTime.parse(text).toString());
              default ->
                  assertThat(BigDecimal.valueOf(value, Math.max(0, detail)))
                      .isEqualByComparingTo(text);
            }
          }
        });
    assertThat(fitting[0]).isBetween(terms.size() * 3 / 4, terms.size() - 1);
  }

  @Test
  void doubtfulFormsAreNotRead() {
    Map.of(
            Scalar.Form.INTEGER,
                List.of("", "-", "1.0", " 1", "1000000000000000000", "18446744073709551616"),
            Scalar.Form.DECIMAL, List.of(".", "+.", "1.2.3", "1e3", "0.0000000000000000001"),
            Scalar.Form.DOUBLE, List.of("1e", "1d", "0x1p3", "NaN", "1e999"),
            Scalar.Form.DATE,
                List.of(
                    "2021-02-29", "0000-01-01", "2020-13-01", "2020-01-01+14:01", "2020-01-01T"),
            Scalar.Form.DATE_TIME,
                List.of("2020-01-01T24:00:00", "2020-01-01T00:00:60", "2020-01-01T00:00:00.Z"))
        .forEach(
            (form, texts) ->
                assertThat(texts)
                    .noneMatch(
                        text -> new Scalar().read(form, text.getBytes(UTF_8), 0, text.length())));
  }

  @Test
  void eachTermLiesInTheRunOfItsHead() {
    List<Term> terms = new ArrayList<>(List.of(new Term.BlankNode("b"), Quad.iri("i"), Term.TRUE));
    for (int index = 0; index < 300; index++) {
      terms.add(
          Term.Literal.tagged(
              "text" + index,
              List.of("de", "de-AT", "en", "ar--rtl")
                  .get(Integer.numberOfTrailingZeros(index) % 4)));
    }
    read(
        terms,
        graph -> {
          for (Kind kind : graph.kinds().list()) {
            Heads heads = graph.dictionary().heads(kind).orElseThrow();
            assertThat(heads.count()).isLessThanOrEqualTo(4);
            for (long id = kind.first(); id < kind.end(); id++) {
              TermBuffer term = graph.dictionary().decoder().decode(id);
              assertThat(heads.heads()[heads.indexOf(id)])
                  .isEqualTo(Arrays.copyOf(term.bytes(), term.textStart()));
            }
          }
        });
  }

  private void read(List<Term> objects, Consumer<Graph> reader) {
    try (Store store = Store.openOrCreate(folder)) {
      Quad.load(
          store,
          objects.stream().map(term -> new Quad(Quad.iri("s"), Quad.iri("p"), term, null)).toList(),
          Quad.quickOptions());
      store.check();
      try (Snapshot snapshot = store.snapshot()) {
        reader.accept(snapshot.graph());
      }
    }
  }
}
