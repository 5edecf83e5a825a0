package dev.kindred.rpc.replica;

import dev.kindred.rpc.wire.Decoder;
import dev.kindred.rpc.wire.Encoder;
import dev.kindred.store.QuadSink;
import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.delta.Footing;
import dev.kindred.store.delta.StoredFooting;
import dev.kindred.store.generation.Generation;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.IdQuad;
import dev.kindred.store.log.QuadBytes;
import dev.kindred.store.term.TermBuffer;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/// A journal's record: toggled quads, by their ids in a generation, each with the facts that a
/// delta would otherwise read there. So a node applies it without asking any other.
///
/// A term that the generation lacks is spelled out. Nodes number those as they come, and so agree.
public final class Shipment {
  private static final int PLACES = 4;

  /// What stands for a record's first new term. Further ones count down from it.
  private static final long FIRST_NEW = -2;

  private static final int STORED = 1;
  private static final int SUBJECT_IS_SOURCE = 2;
  private static final int OBJECT_IS_SOURCE = 4;
  private static final int GRAPH_HAS_SUBJECT = 8;

  private Shipment() {}

  /// A record that changes nothing.
  static byte[] none() {
    return of(Generation.emptyGraph(), _ -> {});
  }

  /// One record of all the `QuadBytes` that `commits` gives, for the partitions of a generation.
  public static byte[] of(Graph generation, Consumer<Consumer<byte[]>> commits) {
    Packer packer = new Packer(generation);
    commits.accept(commit -> packer.metadata.putAll(QuadBytes.read(commit, packer)));
    return packer.toBytes();
  }

  /// The version of a delta after some records.
  public static DeltaGraph apply(DeltaGraph before, List<byte[]> records) {
    Unpacker unpacker = new Unpacker(before);
    records.forEach(record -> unpacker.read(new Decoder(record)));
    return before
        .toggle(unpacker.toggled, unpacker)
        .withMetadata(before.metadata().with(unpacker.metadata));
  }

  private static final class Packer implements QuadSink {
    final Map<String, @Nullable String> metadata = new HashMap<>();
    private final Dictionary dictionary;
    private final Footing footing;
    private final LongStream.Builder ids = LongStream.builder();
    private final ByteArrayOutputStream facts = new ByteArrayOutputStream();
    private final Map<ByteBuffer, Long> known = new HashMap<>();
    private final List<byte[]> newTerms = new ArrayList<>();

    Packer(Graph generation) {
      this.dictionary = generation.dictionary();
      this.footing = new StoredFooting(generation);
    }

    @Override
    public void add(
        TermBuffer subject, TermBuffer predicate, TermBuffer object, @Nullable TermBuffer graph) {
      IdQuad quad =
          new IdQuad(
              id(subject), id(predicate), id(object), graph == null ? Dictionary.NONE : id(graph));
      ids.add(quad.subject()).add(quad.predicate()).add(quad.object()).add(quad.graph());
      boolean leaves = isSource(quad.subject(), quad.predicate(), Direction.FORWARD);
      boolean arrives = isSource(quad.object(), quad.predicate(), Direction.BACKWARD);
      boolean inGraph =
          Math.min(quad.graph(), quad.subject()) >= 0
              && footing.hasSubject(quad.graph(), quad.subject());
      facts.write(
          (leaves && arrives && quad.graph() > FIRST_NEW && footing.has(quad) ? STORED : 0)
              | (leaves ? SUBJECT_IS_SOURCE : 0)
              | (arrives ? OBJECT_IS_SOURCE : 0)
              | (inGraph ? GRAPH_HAS_SUBJECT : 0));
    }

    private boolean isSource(long vertex, long predicate, Direction direction) {
      return Math.min(vertex, predicate) >= 0 && footing.sources(predicate, direction).test(vertex);
    }

    private long id(TermBuffer term) {
      Long id = known.get(ByteBuffer.wrap(term.bytes(), 0, term.length()));
      if (id == null) {
        byte[] bytes = Arrays.copyOf(term.bytes(), term.length());
        id = dictionary.find(term);
        if (id == Dictionary.NONE) {
          id = FIRST_NEW - newTerms.size();
          newTerms.add(bytes);
        }
        known.put(ByteBuffer.wrap(bytes), id);
      }
      return id;
    }

    byte[] toBytes() {
      Encoder out = new Encoder();
      return out.each(newTerms, term -> out.bytes(term, term.length))
          .numbers(ids.build().toArray())
          .bytes(facts.toByteArray(), facts.size())
          .each(
              metadata.entrySet(),
              entry -> out.text(entry.getKey()).optional(entry.getValue(), out::text))
          .toBytes();
    }
  }

  private static final class Unpacker implements Footing {
    final Set<IdQuad> toggled = new LinkedHashSet<>();
    final Map<String, @Nullable String> metadata = new HashMap<>();
    private final DeltaGraph graph;
    private final Set<IdQuad> stored = new HashSet<>();
    private final Set<Source> sources = new HashSet<>();
    private final Set<Subject> subjects = new HashSet<>();

    private record Source(long vertex, long predicate, Direction direction) {}

    private record Subject(long graph, long subject) {}

    Unpacker(DeltaGraph graph) {
      this.graph = graph;
    }

    void read(Decoder in) {
      TermBuffer term = new TermBuffer();
      List<Long> newIds = in.each(() -> graph.internRecent(in.term(term)));
      long[] ids = in.numbers();
      for (int place = 0; place < ids.length; place++) {
        ids[place] =
            ids[place] > FIRST_NEW ? ids[place] : newIds.get((int) (FIRST_NEW - ids[place]));
      }
      byte[] facts = in.bytes();
      for (int index = 0, first = 0; index < facts.length; index++, first += PLACES) {
        toggle(
            new IdQuad(ids[first], ids[first + 1], ids[first + 2], ids[first + 3]), facts[index]);
      }
      for (long left = in.number(); left > 0; left--) {
        metadata.put(in.text(), in.optional(in::text));
      }
    }

    private void toggle(IdQuad quad, int facts) {
      if (!toggled.remove(quad)) {
        toggled.add(quad);
      }
      if ((facts & STORED) != 0) {
        stored.add(quad);
      }
      if ((facts & SUBJECT_IS_SOURCE) != 0) {
        sources.add(new Source(quad.subject(), quad.predicate(), Direction.FORWARD));
      }
      if ((facts & OBJECT_IS_SOURCE) != 0) {
        sources.add(new Source(quad.object(), quad.predicate(), Direction.BACKWARD));
      }
      if ((facts & GRAPH_HAS_SUBJECT) != 0) {
        subjects.add(new Subject(quad.graph(), quad.subject()));
      }
    }

    @Override
    public boolean has(IdQuad quad) {
      return stored.contains(quad);
    }

    @Override
    public boolean hasSubject(long name, long subject) {
      return subjects.contains(new Subject(name, subject));
    }

    @Override
    public LongPredicate sources(long predicate, Direction direction) {
      return vertex -> sources.contains(new Source(vertex, predicate, direction));
    }
  }
}
