package dev.kindred.sparql.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.formats.text.Fault;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.apache.commons.io.input.BrokenInputStream;
import org.jspecify.annotations.Nullable;

/// Reads Turtle or TriG on several threads. Each in turn takes a chunk of whole statements, which
/// [TurtleSplitter] finds, and then parses it with [TurtleParser] while the others take theirs.
///
/// Jena reads the statements that the parser declines, and the whole rest of the document if the
/// splitter cannot go on. So every fault is found and worded by Jena.
final class TurtleReader {
  static final int CHUNK_BYTES = 1 << 18;

  private static final int FIRST_CHUNK_BYTES = 1 << 13;

  /// A statement that does not fit in this is left to Jena, which need not hold it.
  private static final int LARGEST_CHUNK_BYTES = 1 << 23;

  /// Room for a last line break, and the zeros after it.
  private static final int SPARE_BYTES = 1 + 2 * LineParser.PADDING;

  private final Document document;
  private final DeclaredPrefixes declared;
  private final ChunkOrder order;
  private final int chunkBytes;
  private final int largestChunkBytes;

  // Guarded by this.
  private final TurtleSplitter splitter;
  private InputStream input;
  private byte[] carried = {};

  /// The characters that come before the carried bytes on their line.
  private long column;

  private int chunksTaken;
  private boolean ended;
  private boolean hasRest;

  /// @param declared takes the document's prefixes
  TurtleReader(
      Document document,
      InputStream input,
      Warnings warnings,
      DeclaredPrefixes declared,
      int chunkBytes) {
    this.document = document;
    this.input = input;
    this.declared = declared;
    this.order = new ChunkOrder(warnings);
    this.splitter = new TurtleSplitter(document, declared);
    this.chunkBytes = chunkBytes;
    // A token that JenaParser would stop reading must be left to it.
    this.largestChunkBytes =
        (int) Math.min(LARGEST_CHUNK_BYTES, 8L * document.options().maxTermBytes() + (1 << 20));
  }

  static boolean reads(RdfFormat format) {
    return format == RdfFormat.TURTLE || format == RdfFormat.TRIG;
  }

  /// Parses chunks on the calling thread until none is left.
  void work(QuadOutput output) {
    TurtleParser parser = new TurtleParser(document, output);
    byte[] buffer = {};
    while (!order.isStopped()) {
      Part part = new Part(buffer, output);
      try {
        if (!take(part)) {
          return;
        }
        part.parse(parser);
      } catch (RuntimeException e) {
        part.chunk.failure = e;
      }
      buffer = part.chunk.bytes;
      order.settle(part.chunk);
    }
  }

  /// Throws the first fault, once every thread has returned from [#work]. Says whether there is
  /// more for [#readRest].
  synchronized boolean finish() {
    order.finish();
    return hasRest;
  }

  /// Has Jena read from where the splitter stopped.
  synchronized void readRest(QuadOutput output) {
    Part part = new Part(carried, output);
    part.begin(chunksTaken++, column);
    try {
      part.giveToJena(splitter.scope(), 0, carried.length, input, declared);
    } catch (RuntimeException e) {
      part.chunk.failure = e;
    }
    order.settle(part.chunk);
    order.finish();
  }

  private synchronized boolean take(Part part) {
    if (ended) {
      return false;
    }
    Chunk chunk = part.chunk;
    part.begin(chunksTaken++, column);
    // Whatever is thrown below, there is nothing to read after it.
    ended = true;
    int size = chunk.number == 0 ? Math.min(FIRST_CHUNK_BYTES, chunkBytes) : chunkBytes;
    while (true) {
      size = Math.max(size, Math.min(2 * carried.length, largestChunkBytes));
      if (chunk.bytes.length < size + SPARE_BYTES) {
        chunk.bytes = new byte[size + SPARE_BYTES];
      }
      byte[] text = chunk.bytes;
      int filled = fill(text, size);
      boolean exhausted = filled < size;
      boolean last = exhausted && !(input instanceof BrokenInputStream);
      Arrays.fill(text, filled, filled + SPARE_BYTES, (byte) 0);
      text[filled] = last ? (byte) '\n' : 0;
      int reached = splitter.split(text, last ? filled + 1 : filled, last, part.runs);
      chunk.length = Math.min(reached, filled);
      carried = Arrays.copyOfRange(text, chunk.length, filled);
      if (exhausted || reached > 0 || size >= largestChunkBytes) {
        ended = exhausted || reached == 0;
        hasRest = ended && reached <= filled;
        column = columnAfter(text, 0, chunk.length, column);
        return true;
      }
    }
  }

  /// Puts the carried bytes and then more into a buffer, and returns how many it has.
  private int fill(byte[] buffer, int size) {
    int filled = carried.length;
    System.arraycopy(carried, 0, buffer, 0, filled);
    try {
      while (filled < size) {
        int count = input.read(buffer, filled, size - filled);
        if (count < 0) {
          input = InputStream.nullInputStream();
          break;
        }
        filled += count;
      }
    } catch (IOException e) {
      // A fault in the text before it comes first.
      input = new BrokenInputStream(() -> e);
    }
    return filled;
  }

  /// How many characters stand on the line before `to`, if `before` do at `from`.
  private static long columnAfter(byte[] text, int from, int to, long before) {
    long count = 0;
    for (int position = to - 1; position >= from; position--) {
      if (text[position] == '\n') {
        return count;
      }
      // Columns count UTF-16, which has two characters for four bytes.
      count += (text[position] & 0xC0) == 0x80 ? 0 : (text[position] & 0xF8) == 0xF0 ? 2 : 1;
    }
    return before + count;
  }

  /// A chunk with its statements, and the place up to which its lines are counted.
  private final class Part {
    final Chunk chunk;
    final List<TurtleSplitter.Run> runs = new ArrayList<>();
    private final QuadOutput output;
    private Supplier<String> anonymous = document.anonymousLabels(0);
    private int counted;
    private long columnsCounted;

    Part(byte[] buffer, QuadOutput output) {
      this.chunk = new Chunk(buffer);
      this.output = output;
    }

    void begin(int number, long firstColumn) {
      chunk.number = number;
      columnsCounted = firstColumn;
      anonymous = document.anonymousLabels(number);
    }

    void parse(TurtleParser parser) {
      IntConsumer illTyped =
          position -> {
            countTo(position);
            chunk.warnings.add(
                Warnings.Topic.ILL_TYPED,
                document.name(),
                new Fault(chunk.lines + 1, 0, output.object.toTerm().toString()));
          };
      for (TurtleSplitter.Run run : runs) {
        int declined = parser.parse(chunk.bytes, run, anonymous, illTyped);
        if (declined < run.end()) {
          boolean open = run.scope().isInBlock() && chunk.bytes[run.end() - 1] != '}';
          giveToJena(run.scope(), declined, run.end(), stream(open ? "\n}" : "\n"), null);
        }
      }
      countTo(chunk.length);
    }

    void giveToJena(
        TurtleScope scope, int from, int to, InputStream after, @Nullable DeclaredPrefixes into) {
      countTo(from);
      InputStream text =
          new SequenceInputStream(
              new SequenceInputStream(
                  stream(scope.opening() + "\n"),
                  new ByteArrayInputStream(chunk.bytes, from, to - from)),
              after);
      try {
        new JenaParser(
                document,
                output,
                (topic, fault) -> chunk.warnings.add(topic, document.name(), placed(fault)),
                anonymous)
            .resume(scope, text, into);
      } catch (Fault fault) {
        throw placed(fault);
      }
    }

    private static InputStream stream(String text) {
      return new ByteArrayInputStream(text.getBytes(UTF_8));
    }

    /// Moves a fault from the text that Jena read, whose second line starts at the counted place.
    private Fault placed(Fault fault) {
      return fault.line <= 0
          ? fault
          : new Fault(
              chunk.lines + fault.line - 1,
              fault.line == 2 && fault.column > 0 ? columnsCounted + fault.column : fault.column,
              fault.getMessage());
    }

    private void countTo(int end) {
      byte[] text = chunk.bytes;
      int breaks = 0;
      for (int position = counted; position < end; position++) {
        breaks += text[position] == '\n' ? 1 : 0;
      }
      chunk.lines += breaks;
      columnsCounted = columnAfter(text, counted, end, columnsCounted);
      counted = end;
    }
  }
}
