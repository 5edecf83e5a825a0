package dev.kindred.sparql.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.formats.text.Fault;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// In chunks of any size, a document gives what Jena gives when it reads the whole: the same quads
/// in the same order, prefixes and warnings, or the same fault at the same place.
class TurtleReaderTest {
  private static final int TRIALS = Integer.getInteger("kindred.turtleTrials", 6000);
  private static final Pattern ANONYMOUS = Pattern.compile("bdoc-\\d+(-\\d+)?");
  private static final String HEAD =
      "@prefix : <http://e.org/> .\nPREFIX a: <urn:a:>\nprefix x.s: <http://www.w3.org/2001/XMLSchema#>\n@prefix base: <b/>.\n";
  private static final List<String> IRIS =
      List.of(
          ":s",
          ":",
          "a:b",
          "base:x",
          ":a.b",
          ":a.base",
          ":1",
          ":a:b",
          ":%41x",
          ":a\\.",
          ":a\\#b\\'",
          ":é中·",
          "<urn:a>",
          "<http://e.org/a.#b'>",
          "<rel>",
          "<../é#>",
          "<>");
  private static final List<String> ODD_IRIS =
      List.of(
          "<urn:\\u0041>",
          ":𝄞",
          ":a..b",
          "<a b>",
          "<urn:\uFFFD>",
          "no:x",
          ":-1",
          ":·",
          "<%>",
          "<urn:x-arq:UnionGraph>");
  private static final List<String> LABELS = List.of("_:b1", "_:b-2_x", "_:0", "_:a.b", "_:é");
  private static final List<String> TEXTS =
      List.of(
          "",
          "a",
          " . ",
          "é𝄞中",
          "\\n",
          "\\\"",
          "\\'",
          "\\\\",
          "\\u00e9",
          "\\U0001D11E",
          "#<{",
          "} ",
          "12",
          "\t");
  private static final List<String> LONG_TEXTS =
      List.of(
          " .\n:s :p :o .\n", "\n@prefix : <urn:no:> .\n", "\"\" ", "'' ", "\r\n}\n", "\\\"\"\" ");
  private static final List<String> SUFFIXES =
      List.of(
          "",
          "",
          "",
          "@en",
          "@EN-us",
          "^^<urn:t>",
          "^^x.s:integer",
          "^^x.s:string",
          "^^x.s:date",
          "^^:t");
  private static final List<String> ODD_SUFFIXES =
      List.of(
          "@ar--rtl",
          " @en",
          " ^^ :t",
          "@en_US",
          "@en\\",
          "^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>");
  private static final List<String> BARE =
      List.of("1", "-07", "+1.50", ".5", "-.5e3", "1E-2", "true", "false");
  private static final List<String> SPACES =
      List.of(" ", " ", " ", " ", "\n", "\n\t", "\r\n", "\r", "\f", " # it's \"é . <\n", "#.\r");
  private static final List<String> DIRECTIVES =
      List.of(
          "@prefix : <http://f.org/#> .",
          "PREFIX : <g/>",
          "Prefix a:<urn:b:>",
          "@base <http://b.org/c/d> .",
          "BASE <e/>",
          "base<http://c.org>",
          "@prefix n: <urn:n>.",
          "VERSION \"1.2\"",
          "@version \"1.2\" .");
  private static final String MUTATIONS = "<>\"'\\_:.,;@^-+#[](){}|~% \n\0ae1";

  private final Random random = new Random(15);

  private record Outcome(
      List<String> quads, String prefixes, List<String> warnings, String fault) {}

  @Test
  void agreesWithJenaOnValidAndMutatedDocuments() throws IOException {
    int whole = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      RdfFormat format = random.nextBoolean() ? RdfFormat.TURTLE : RdfFormat.TRIG;
      byte[] text = document(format, 1 + random.nextInt(8)).getBytes(UTF_8);
      for (int changes = random.nextInt(3) == 0 ? 1 + random.nextInt(2) : 0;
          changes > 0;
          changes--) {
        text[random.nextInt(text.length - 6) + 6] =
            (byte)
                (random.nextInt(8) == 0
                    ? random.nextInt(256)
                    : MUTATIONS.charAt(random.nextInt(MUTATIONS.length())));
      }
      text = random.nextInt(20) == 0 ? Arrays.copyOf(text, random.nextInt(text.length)) : text;
      ReadOptions options = ReadOptions.defaults().withLenient(random.nextBoolean());
      options = random.nextInt(10) == 0 ? options.withLimits(50, 2) : options;
      Document document = new Document("in", format, "http://d.org/a/b", "bdoc", options, false);
      Outcome expected = read(document, text, 0);
      Outcome found = read(document, text, 1 + random.nextInt(300));
      assertThat(found)
          .as("trial %d, %s, %s:%n%s", trial, format, options, new String(text, UTF_8))
          .isEqualTo(expected);
      whole += expected.fault.isEmpty() ? 1 : 0;
    }
    assertThat(whole).isBetween(TRIALS / 4, TRIALS * 3 / 4);
  }

  @Test
  void ordinaryStatementsNeedNoJena() {
    String statements =
        "GRAPH :g { :s a :C ; :p 1, 2.5, true, 'é'@en, \"\"\"a\n\"b\"\\n\"\"\"^^:t, [ :q ( <r> _:b ) ] ; . [ :p :a.base ] }\n";
    byte[] text = (HEAD + statements + "\0".repeat(16)).getBytes(UTF_8);
    Document document =
        Document.of("in", RdfFormat.TRIG, "http://d.org/", ReadOptions.defaults(), false);
    List<TurtleSplitter.Run> runs = new ArrayList<>();
    int length = text.length - 16;
    assertThat(new TurtleSplitter(document, new DeclaredPrefixes()).split(text, length, true, runs))
        .isEqualTo(length);
    Collected sink = new Collected();
    TurtleParser parser =
        new TurtleParser(document, new QuadOutput(sink, document.options(), new LongAdder()));
    for (TurtleSplitter.Run run : runs) {
      assertThat(parser.parse(text, run, document.anonymousLabels(0), _ -> {}))
          .isEqualTo(run.end());
    }
    assertThat(sink.quads).hasSize(13);
  }

  @Test
  void threadsShareALargeFileAndKeepItsNodesPrefixesAndLines(@TempDir Path folder)
      throws IOException {
    int count = 40_000;
    String body =
        IntStream.range(0, count)
            .mapToObj(
                number ->
                    "_:same :p [ :q \""
                        + (number == 30_000 ? "x" : number)
                        + "\"^^x.s:integer ] .\n")
            .collect(Collectors.joining());
    Files.writeString(folder.resolve("a.ttl"), "@prefix a: <urn:early:> .");
    Files.writeString(folder.resolve("b.ttl"), HEAD + body);
    Files.writeString(folder.resolve("c.ttl"), "@prefix : <urn:late:> .");
    Files.writeString(folder.resolve("d.ttl"), HEAD + body + ":s :p .");
    Collected sink = new Collected();
    RdfReader reader =
        new RdfReader(ReadOptions.defaults().withThreads(4).withLenient(true), () -> sink);
    reader.read(List.of(folder));

    assertThat(sink.quads).hasSize(2 * count);
    assertThat(sink.quads.stream().map(quad -> quad.split(" ", 2)[0]).distinct().count())
        .isEqualTo(count + 1);
    assertThat(reader.prefixes().toMap())
        .containsEntry("a", "urn:a:")
        .containsEntry("", "urn:late:");
    assertThat(reader.report().quads()).isEqualTo(2L * count);
    assertThat(String.join("\n", reader.report().warnings()))
        .contains("b.ttl, line 30005:", "d.ttl, line 40005, column 7:");
  }

  /// Reads in chunks of some size, or with Jena alone if that is zero.
  private static Outcome read(Document document, byte[] text, int chunkBytes) throws IOException {
    Collected sink = new Collected();
    QuadOutput output = new QuadOutput(sink, document.options(), new LongAdder());
    Warnings warnings = new Warnings();
    DeclaredPrefixes prefixes = new DeclaredPrefixes();
    ByteArrayInputStream input = new ByteArrayInputStream(text);
    try {
      if (chunkBytes == 0) {
        prefixes =
            new JenaParser(document, output, (topic, fault) -> warnings.add(topic, "in", fault))
                .parse(input);
      } else {
        TurtleReader reader = new TurtleReader(document, input, warnings, prefixes, chunkBytes);
        reader.work(output);
        if (reader.finish()) {
          reader.readRest(output);
        }
      }
    } catch (Fault fault) {
      return new Outcome(List.of(), "", List.of(), describe(fault, document.options().lenient()));
    }
    return new Outcome(
        renumbered(sink.quads), prefixes.toMap().toString(), renumbered(warnings.summary()), "");
  }

  /// Where Jena gives no place, the line is that of the last triple which it has read itself. And
  /// in a lenient read, its columns shift after each malformed term that it has read on the line.
  private static String describe(Fault fault, boolean lenient) {
    boolean unplaced =
        fault.column == 0
            && fault.getMessage().matches("the text ends.*|Conversion.*|Format spec.*|Flags.*");
    Fault shown =
        new Fault(unplaced ? 0 : fault.line, lenient ? 0 : fault.column, fault.getMessage());
    return renumbered(List.of(shown.describe("in"))).getFirst();
  }

  private static List<String> renumbered(List<String> lines) {
    Map<String, Integer> numbers = new HashMap<>();
    return lines.stream()
        .map(
            line ->
                ANONYMOUS
                    .matcher(line)
                    .replaceAll(
                        match -> "n" + numbers.computeIfAbsent(match.group(), _ -> numbers.size())))
        .toList();
  }

  private String document(RdfFormat format, int elements) {
    StringBuilder text = new StringBuilder(HEAD);
    for (int index = 0; index < elements; index++) {
      int choice = random.nextInt(8);
      if (choice < 2) {
        text.append(pick(DIRECTIVES));
      } else if (choice < 5 && format == RdfFormat.TRIG) {
        String name = rarely() ? "[]" : resource();
        text.append(pick(List.of("", name, "GRAPH " + name, "graph " + name)))
            .append(gap())
            .append('{')
            .append(gap());
        text.append(several(this::triples, ".", 0))
            .append(pick(List.of("", "", " .", ".")))
            .append(gap())
            .append('}');
      } else {
        text.append(triples()).append(gap()).append('.');
      }
      text.append(random.nextInt(6) == 0 ? "" : pick(SPACES));
    }
    return text.toString();
  }

  private String triples() {
    if (rarely()) {
      return pick(
          List.of(
              "[]",
              "(1 2) :p :o",
              "<< :s :p :o >> :q 1",
              "<<( :s :p :o )>> BASE <urn:z:> :s :p :o"));
    }
    return random.nextInt(6) == 0
        ? "[" + gap() + predicates(1) + gap() + "]" + (random.nextBoolean() ? "" : predicates(0))
        : (random.nextInt(9) == 0 ? "[ ]" : resource()) + pick(SPACES) + predicates(0);
  }

  private String predicates(int depth) {
    return several(
            () ->
                (random.nextInt(5) == 0 ? "a" : iri())
                    + (rarely() ? "" : pick(SPACES))
                    + several(() -> object(depth), ",", 1),
            random.nextInt(9) == 0 ? "; ;" : ";",
            1)
        + (random.nextInt(9) == 0 ? ";" : "");
  }

  private String object(int depth) {
    if (rarely()) {
      return pick(
          List.of("<<( :s :p 'a . ' )>>", ":o {| :q [] |}", ":o ~ _:r", "<< [] :p 1 >>", "1.e3"));
    }
    return switch (random.nextInt(depth > 2 ? 8 : 10)) {
      case 0, 1, 2 -> resource();
      case 3, 4 -> pick(BARE);
      case 5, 6, 7 -> literal();
      case 8 -> "[" + gap() + (random.nextInt(4) == 0 ? "" : predicates(depth + 1)) + gap() + "]";
      default ->
          "(" + gap() + several(() -> object(depth + 1), rarely() ? "" : " ", 0) + gap() + ")";
    };
  }

  private String literal() {
    String quote = pick(List.of("\"", "\"", "'", "\"\"\"", "'''"));
    String content =
        pick(TEXTS) + (rarely() ? "\\q" : pick(quote.length() == 3 ? LONG_TEXTS : TEXTS));
    return quote + content + quote + pick(rarely() ? ODD_SUFFIXES : SUFFIXES);
  }

  private String resource() {
    return random.nextInt(5) == 0 ? pick(rarely() ? LABELS : LABELS.subList(0, 3)) : iri();
  }

  private String iri() {
    return pick(rarely() ? ODD_IRIS : IRIS);
  }

  private String several(Supplier<String> item, String separator, int fewest) {
    return Stream.generate(item)
        .limit(fewest + (long) random.nextInt(3 - fewest))
        .collect(Collectors.joining(gap() + separator + gap()));
  }

  private String gap() {
    return random.nextBoolean() ? "" : pick(SPACES);
  }

  private boolean rarely() {
    return random.nextInt(70) == 0;
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
