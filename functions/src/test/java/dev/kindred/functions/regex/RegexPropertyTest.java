package dev.kindred.functions.regex;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.algebra.Evaluation;
import dev.kindred.functions.Unlimited;
import java.io.IOException;
import java.io.StringReader;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.junit.jupiter.api.Test;
import org.xml.sax.SAXException;

class RegexPropertyTest {
  private static final int PATTERNS = Integer.getInteger("kindred.patterns", 1500);

  private final Evaluation evaluation = new Unlimited();

  @Test
  void bytesMatchAsTheJavaPatternDoes() {
    RandomPatterns random = new RandomPatterns(new Random(1), false);
    for (int round = 0; round < PATTERNS; round++) {
      String pattern = random.pattern(0) + random.pick("", "", "", "", "\\B", "(?!a)", "(b?)\\1");
      if (round % 20 == 0) {
        pattern = random.pick("a", "[ab ]", "ab", "[a-z]b") + random.pick("", "+", "+?", "{2,}");
      }
      String flags = random.pick("", "", "i", "m", "s", "smi");
      Regex regex = Regex.compile(pattern, flags);
      Searcher searcher = new Searcher(regex, evaluation);
      Automaton forgetful =
          regex.program() == null ? null : new Automaton(regex.program(), true, 4);
      Replacement replacement = Replacement.of(regex, random.pick("", "x", "é", "<$0>", "$2-$1"));
      assertThat(replacement == null).as(pattern).isEqualTo(regex.matcher("").find());
      Replacer replacer = replacement == null ? null : new Replacer(replacement, evaluation);
      for (int count = 0; count < 20; count++) {
        String text = random.text();
        String where = pattern + " /" + flags + " in " + text;
        byte[] bytes = ("\n" + text + "abababab").getBytes(UTF_8);
        int end = bytes.length - 8;
        boolean expected = regex.matcher(text).find();
        assertThat(searcher.isFoundIn(bytes, 1, end)).as(where).isEqualTo(expected);
        assertThat(regex.isFoundIn(text, evaluation)).as(where).isEqualTo(expected);
        if (forgetful != null) {
          assertThat(forgetful.isFoundIn(bytes, 1, end, evaluation)).as(where).isEqualTo(expected);
        }
        if (replacer != null) {
          int length = replacer.replace(bytes, 1, end);
          assertThat(new String(replacer.result(), 0, length, UTF_8))
              .as(where)
              .isEqualTo(replacement.apply(text, evaluation));
        }
      }
    }
  }

  /// The JDK's validator has an engine of its own for the pattern facet.
  @Test
  void patternsMeanWhatTheyDoInXmlSchema() throws SAXException, IOException {
    RandomPatterns random = new RandomPatterns(new Random(2), true);
    int matched = 0;
    for (int round = 0; round < PATTERNS / 10; round++) {
      String pattern = random.pattern(1);
      Validator validator = validator(pattern);
      Regex regex = Regex.compile("^(" + pattern + ")$", "");
      for (int count = 0; count < 20; count++) {
        String text = random.text();
        boolean expected = accepts(validator, text);
        assertThat(regex.isFoundIn(text, evaluation))
            .as(pattern + " on " + text)
            .isEqualTo(expected);
        matched += expected ? 1 : 0;
      }
    }
    assertThat(matched).isGreaterThan(100);
  }

  @Test
  void aLongTextNeitherOverflowsTheStackNorBacktracks() {
    assertThat(Regex.compile("^(a|b)*$", "").isFoundIn("ab".repeat(200_000), evaluation)).isTrue();
    assertThat(Regex.compile("(a*)*(a+)+b", "").isFoundIn("a".repeat(200_000), evaluation))
        .isFalse();
  }

  @Test
  void tellsApartMoreCharactersThanItHasColumns() {
    String word =
        IntStream.range(0x4E00, 0x4F00).mapToObj(Character::toString).collect(Collectors.joining());
    Regex regex = Regex.compile(word, "");
    assertThat(regex.isFoundIn("a" + word, evaluation)).isTrue();
    assertThat(regex.isFoundIn(word.replace('\u4EF0', '\u4EF1'), evaluation)).isFalse();
  }

  @Test
  void theShortcutForAsciiFindsEveryCaseVariant() {
    BitSet byTable = new BitSet();
    CaseVariants.add(0, 128, byTable);
    BitSet byShortcut = new BitSet();
    CaseVariants.add('A', 'Z', byShortcut);
    assertThat(byShortcut).isEqualTo(byTable);
  }

  private static Validator validator(String pattern) throws SAXException {
    String schema =
        """
        <schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="t"><simpleType>
        <restriction base="string"><pattern value="%s"/></restriction>
        </simpleType></element></schema>"""
            .formatted(pattern);
    return SchemaFactory.newDefaultInstance()
        .newSchema(new StreamSource(new StringReader(schema)))
        .newValidator();
  }

  private static boolean accepts(Validator validator, String text) throws IOException {
    try {
      validator.validate(
          new StreamSource(new StringReader("<t>" + text.replace("\r", "&#13;") + "</t>")));
      return true;
    } catch (SAXException _) {
      return false;
    }
  }
}
