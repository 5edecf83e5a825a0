package dev.kindred.store.delta;

import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.Heads;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.Scalars;
import dev.kindred.store.graph.TripleTerms;
import dev.kindred.store.term.TermBuffer;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/// What the versions of one delta share, and only ever add to: its new terms, and the predicates
/// that vertices have gained. One thread writes, and any may read.
final class Additions {
  private final Graph stored;
  private final long firstId;
  private final Map<ByteBuffer, Long> ids = new ConcurrentHashMap<>();
  private final List<Map<Long, long[]>> predicates =
      List.of(new ConcurrentHashMap<>(), new ConcurrentHashMap<>());
  private volatile byte[][] terms = new byte[16][];
  private long bytes;
  private volatile boolean hasTripleTerms;

  Additions(Graph stored) {
    this.stored = stored;
    this.firstId = stored.dictionary().size();
  }

  int termCount() {
    return ids.size();
  }

  long termBytes() {
    return bytes;
  }

  long find(TermBuffer term) {
    long id = stored.dictionary().find(term);
    return id != Dictionary.NONE
        ? id
        : ids.getOrDefault(ByteBuffer.wrap(term.bytes(), 0, term.length()), Dictionary.NONE);
  }

  long intern(TermBuffer term) {
    long id = find(term);
    if (id != Dictionary.NONE) {
      return id;
    }
    int number = ids.size();
    byte[][] all = number < terms.length ? terms : Arrays.copyOf(terms, 2 * number);
    all[number] = Arrays.copyOf(term.bytes(), term.length());
    terms = all;
    bytes += term.length();
    if (term.tag() == TermBuffer.TRIPLE) {
      hasTripleTerms = true;
    }
    ids.put(ByteBuffer.wrap(all[number]), firstId + number);
    return firstId + number;
  }

  long[] predicatesOf(long vertex, Direction direction) {
    long[] gained = predicates.get(direction.ordinal()).get(vertex);
    return gained == null ? stored.predicatesOf(vertex, direction) : gained;
  }

  void addPredicate(long vertex, Direction direction, long predicate) {
    long[] known = predicatesOf(vertex, direction);
    if (Arrays.binarySearch(known, predicate) < 0) {
      long[] more = Arrays.copyOf(known, known.length + 1);
      more[known.length] = predicate;
      Arrays.sort(more);
      predicates.get(direction.ordinal()).put(vertex, more);
    }
  }

  /// The dictionary of the stored terms and the new ones so far.
  Dictionary dictionary() {
    return ids.isEmpty() ? stored.dictionary() : new Version(firstId + ids.size());
  }

  private final class Version implements Dictionary {
    private final long size;

    Version(long size) {
      this.size = size;
    }

    @Override
    public long size() {
      return size;
    }

    @Override
    public long find(TermBuffer term) {
      long id = Additions.this.find(term);
      return id < size ? id : NONE;
    }

    @Override
    public Optional<Heads> heads(Kind kind) {
      return stored.dictionary().heads(kind);
    }

    @Override
    public @Nullable Scalars scalars(Kind kind) {
      return stored.dictionary().scalars(kind);
    }

    @Override
    public TripleTerms tripleTerms(Kinds kinds) {
      TripleTerms old = stored.dictionary().tripleTerms(stored.kinds());
      TripleTerms spelled = TripleTerms.spelledOut(this);
      return new TripleTerms() {
        @Override
        public long find(long subject, long predicate, long object) {
          boolean allOld = Math.max(subject, Math.max(predicate, object)) < firstId;
          long id = allOld ? old.find(subject, predicate, object) : Dictionary.NONE;
          return id != Dictionary.NONE || (allOld && !hasTripleTerms)
              ? id
              : spelled.find(subject, predicate, object);
        }

        @Override
        public boolean split(long id, long[] parts) {
          return (id < firstId && old.split(id, parts)) || spelled.split(id, parts);
        }
      };
    }

    @Override
    public Decoder decoder() {
      Decoder old = stored.dictionary().decoder();
      TermBuffer buffer = new TermBuffer();
      return id -> {
        if (id < firstId) {
          return old.decode(id);
        }
        byte[] term = terms[(int) (Objects.checkIndex(id, size) - firstId)];
        System.arraycopy(term, 0, buffer.resize(term.length), 0, term.length);
        return buffer;
      };
    }
  }
}
