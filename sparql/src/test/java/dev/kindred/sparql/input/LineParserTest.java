package dev.kindred.sparql.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.store.KindredException;
import dev.kindred.store.term.Vocabulary;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Whatever line the fast path accepts, Jena's parser accepts too, and reads as the same quad.
class LineParserTest {
  private static final List<String> RESOURCES =
      List.of(
          "<urn:a>",
          "<http://e.org/a/../b#c>",
          "<http://é.org/ü?q=𝄞>",
          "<urn:\\u0041>",
          "<rel>",
          "_:b1",
          "_:b-2_x",
          "_:a.b",
          "<h+t.p-1:>",
          "<urn:\uFFFC>",
          "<urn:\uFFFD>",
          "<urn:x-arq:UnionGraph>");
  private static final List<String> TEXTS =
      List.of(
          "",
          "a",
          "a b\t.",
          "é𝄞中",
          "\\n",
          "\\\"",
          "\\\\",
          "\\u00e9",
          "\\U0001D11E",
          "\\'",
          "#<>",
          "12",
          "\\u0000");
  private static final List<String> SUFFIXES =
      List.of(
          "",
          "",
          "@en",
          "@EN-us",
          "@zh-hant-tw",
          "@ar--rtl",
          "^^<urn:t>",
          "^^<" + Vocabulary.XSD_INTEGER + ">",
          "^^<" + Vocabulary.XSD_STRING + ">",
          "^^<" + Vocabulary.RDF_LANG_STRING + ">");

  private final Random random = new Random(1);

  @Test
  void agreesWithJenaOnValidAndMutatedLines() {
    assertThat(
            IntStream.range(0, 40_000)
                .filter(trial -> LineFuzzer.agrees(line(trial % 2 == 0)))
                .count())
        .isBetween(5_000L, 35_000L);
  }

  private byte[] line(boolean mutated) {
    String object =
        random.nextInt(3) == 0
            ? pick(RESOURCES)
            : '"' + pick(TEXTS) + pick(TEXTS) + '"' + pick(SUFFIXES);
    List<String> parts =
        List.of(
            pick(RESOURCES),
            pick(RESOURCES.subList(0, 3)),
            object,
            random.nextInt(4) == 0 ? pick(RESOURCES) : "",
            ".");
    byte[] line = String.join(pick(List.of(" ", " ", "\t", "  ", "")), parts).getBytes(UTF_8);
    for (int changes = mutated ? 1 + random.nextInt(2) : 0; changes > 0; changes--) {
      line[random.nextInt(line.length)] =
          (byte)
              (random.nextBoolean()
                  ? random.nextInt(256)
                  : "<>\"\\_:.@^- uD8\r".charAt(random.nextInt(15)));
    }
    return line;
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /// Jazzer found these with [LineFuzzer].
  @ParameterizedTest
  @ValueSource(strings = {":%4", ":_c%", ":%", "\"1\"^^#<#<"})
  void aFirstTermThatIsCutShortIsRefused(String line) {
    RdfReader reader = new RdfReader(ReadOptions.defaults(), Collected::new);
    assertThatThrownBy(
            () ->
                reader.read(
                    new ByteArrayInputStream(line.getBytes(UTF_8)), "input", RdfFormat.NQUADS))
        .isInstanceOf(KindredException.class)
        .hasMessageContainingAll("input", "1", "ends in the middle of a term");
  }
}
