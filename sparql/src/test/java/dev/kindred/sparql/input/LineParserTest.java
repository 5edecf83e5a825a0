package dev.kindred.sparql.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.store.term.Vocabulary;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.api.Test;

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
          "<h+t.p-1:>");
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
    int accepted = 0;
    int declined = 0;
    Document document =
        Document.of("lines", RdfFormat.NQUADS, "http://base/", ReadOptions.defaults());
    Collected fast = new Collected();
    QuadOutput output = new QuadOutput(fast, document.options(), new LongAdder());
    LineParser parser = new LineParser(document, output);
    for (int trial = 0; trial < 40_000; trial++) {
      byte[] line = line(trial % 2 == 0);
      byte[] text = Arrays.copyOf(line, line.length + 1 + LineParser.PADDING);
      text[line.length] = '\n';
      parser.reset(text);
      int end = parser.parse(0);
      if (end == LineParser.DECLINED) {
        declined++;
        continue;
      }
      accepted++;
      output.emit(parser.hasGraph());
      Collected slow = new Collected();
      new JenaParser(
              document, new QuadOutput(slow, document.options(), new LongAdder()), (_, _) -> {})
          .parseLine(text, 0, end);
      assertThat(slow.quads).as(new String(line, UTF_8)).containsExactly(fast.quads.removeLast());
    }
    assertThat(accepted).isGreaterThan(5_000);
    assertThat(declined).isGreaterThan(5_000);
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
}
