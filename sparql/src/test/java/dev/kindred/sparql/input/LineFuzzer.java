package dev.kindred.sparql.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.store.KindredException;
import java.io.ByteArrayInputStream;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;

/// A target for Jazzer: any bytes are read as N-Quads or refused with a message, and a line that
/// the fast path accepts is one that Jena's parser reads as the same quad.
public final class LineFuzzer {
  private LineFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    try {
      new RdfReader(ReadOptions.defaults(), Collected::new)
          .read(new ByteArrayInputStream(input), "input", RdfFormat.NQUADS);
    } catch (KindredException e) {
      assertThat(e).hasMessageContaining("input");
    }
    agrees(input);
  }

  /// Whether the fast path accepts the first line, in which case it must agree with Jena.
  static boolean agrees(byte[] line) {
    Document document =
        Document.of("lines", RdfFormat.NQUADS, "http://base/", ReadOptions.defaults(), false);
    Collected fast = new Collected();
    QuadOutput output = new QuadOutput(fast, document.options(), new LongAdder());
    LineParser parser = new LineParser(document, output);
    byte[] text = Arrays.copyOf(line, line.length + 1 + LineParser.PADDING);
    text[line.length] = '\n';
    parser.reset(text);
    int end = parser.parse(0);
    if (end == LineParser.DECLINED) {
      return false;
    }
    output.emit(parser.hasGraph());
    Collected slow = new Collected();
    new JenaParser(
            document, new QuadOutput(slow, document.options(), new LongAdder()), (_, _) -> {})
        .parseLine(text, 0, end);
    assertThat(slow.quads).as(new String(line, UTF_8)).isEqualTo(fast.quads);
    return true;
  }
}
