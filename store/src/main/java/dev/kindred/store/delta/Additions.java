package dev.kindred.store.delta;

import dev.kindred.store.file.Bytes;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.Heads;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.Scalars;
import dev.kindred.store.graph.TripleTerms;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/// What the versions of one delta share, and only ever add to: its new terms, and the predicates
/// that vertices have gained. One thread writes, and any may read.
final class Additions {
  private static final int REMEMBERED = 256;
  private static final long[] NO_PREDICATES = {};

  private final Graph stored;
  private final long firstId;

  /// Whether the generation lies in partitions, which the writing thread must not wait for.
  private final boolean isFar;

  /// By direction, the predicates of the stored vertices that have gained some. If the generation
  /// is far, they are only those that writes have used.
  private final List<Map<Long, long[]>> predicates =
      List.of(new ConcurrentHashMap<>(), new ConcurrentHashMap<>());

  /// Those of the new terms, by twice their number plus the direction.
  private volatile AtomicReferenceArray<long @Nullable []> newPredicates =
      new AtomicReferenceArray<>(32);

  /// A hash table of the new terms: half of a term's hash, and below it the term's number plus one.
  /// A reader may see an entry of a later version in any state, and ignores it by its number.
  private volatile long[] slots = new long[32];

  private volatile byte[][] terms = new byte[16][];
  private volatile int count;
  private long bytes;
  private volatile boolean hasTripleTerms;

  // What the writer has lately worked out, by hash, since one quad is much like the last.
  private final byte[] @Nullable [] lateTerms = new byte[REMEMBERED][];
  private final long[] lateIds = new long[REMEMBERED];
  private final @Nullable Growth[] lateGrowths = new Growth[REMEMBERED];

  /// A set of predicates with one more, which the vertices that grow alike share.
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Growth(long[] before, long predicate, long[] after) {}

  Additions(Graph stored) {
    this.stored = stored;
    this.isFar = stored.isPartitioned();
    this.firstId = stored.dictionary().size();
  }

  int termCount() {
    return count;
  }

  long termBytes() {
    return bytes;
  }

  /// A term's id. Only the writer may call this.
  long find(TermBuffer term) {
    return findLate(term, Bytes.hash(term.bytes(), term.length()));
  }

  long intern(TermBuffer term) {
    long hash = Bytes.hash(term.bytes(), term.length());
    long id = findLate(term, hash);
    return id == Dictionary.NONE ? add(term, hash) : id;
  }

  /// As [#intern], for a term that is not stored.
  long internRecent(TermBuffer term) {
    long hash = Bytes.hash(term.bytes(), term.length());
    long id = findRecent(term, hash, count);
    return id == Dictionary.NONE ? add(term, hash) : id;
  }

  private long add(TermBuffer term, long hash) {
    int number = count;
    if (number == terms.length) {
      grow();
    }
    terms[number] = Arrays.copyOf(term.bytes(), term.length());
    bytes += term.length();
    if (term.tag() == TermBuffer.TRIPLE) {
      hasTripleTerms = true;
    }
    insert(slots, (hash & -1L << Integer.SIZE) | (number + 1));
    count = number + 1;
    return remember(terms[number], hash, firstId + number);
  }

  long[] predicatesOf(long vertex, Direction direction) {
    long[] noted = notedPredicates(vertex, direction);
    if (!isFar || vertex >= firstId) {
      return noted;
    }
    long[] old = stored.predicatesOf(vertex, direction);
    return noted.length == 0
        ? old
        : LongStream.concat(Arrays.stream(old), Arrays.stream(noted)).sorted().distinct().toArray();
  }

  private long[] notedPredicates(long vertex, Direction direction) {
    if (vertex >= firstId) {
      AtomicReferenceArray<long @Nullable []> all = newPredicates;
      long[] own = vertex - firstId < all.length() / 2 ? all.get(place(vertex, direction)) : null;
      return own == null ? NO_PREDICATES : own;
    }
    long[] gained = predicates.get(direction.ordinal()).get(vertex);
    return gained != null ? gained : isFar ? NO_PREDICATES : stored.predicatesOf(vertex, direction);
  }

  void addPredicate(long vertex, Direction direction, long predicate) {
    long[] known = notedPredicates(vertex, direction);
    if (Arrays.binarySearch(known, predicate) >= 0) {
      return;
    }
    int late = (int) Bytes.mix(31L * Arrays.hashCode(known) + predicate) & (REMEMBERED - 1);
    Growth growth = lateGrowths[late];
    if (growth == null
        || growth.predicate() != predicate
        || !Arrays.equals(growth.before(), known)) {
      long[] more = Arrays.copyOf(known, known.length + 1);
      more[known.length] = predicate;
      Arrays.sort(more);
      growth = new Growth(known, predicate, more);
      lateGrowths[late] = growth;
    }
    if (vertex >= firstId) {
      newPredicates.setRelease(place(vertex, direction), growth.after());
    } else {
      predicates.get(direction.ordinal()).put(vertex, growth.after());
    }
  }

  private int place(long vertex, Direction direction) {
    return 2 * (int) (vertex - firstId) + direction.ordinal();
  }

  private long findLate(TermBuffer term, long hash) {
    int late = (int) hash & (REMEMBERED - 1);
    byte[] known = lateTerms[late];
    if (known != null && is(known, term)) {
      return lateIds[late];
    }
    long id = find(term, hash, count);
    // A long term is not worth its room.
    return id == Dictionary.NONE || term.length() > REMEMBERED
        ? id
        : remember(Arrays.copyOf(term.bytes(), term.length()), hash, id);
  }

  private long remember(byte[] term, long hash, long id) {
    lateTerms[(int) hash & (REMEMBERED - 1)] = term;
    lateIds[(int) hash & (REMEMBERED - 1)] = id;
    return id;
  }

  /// Finds a term among the first `visible` new ones, or else among the stored ones.
  private long find(TermBuffer term, long hash, long visible) {
    long id = findRecent(term, hash, visible);
    return id == Dictionary.NONE ? stored.dictionary().find(term) : id;
  }

  private long findRecent(TermBuffer term, long hash, long visible) {
    long[] table = slots;
    int mask = table.length - 1;
    for (int slot = home(hash, table); table[slot] != 0; slot = (slot + 1) & mask) {
      long entry = table[slot];
      int number = (int) entry - 1;
      if ((entry ^ hash) >>> Integer.SIZE == 0
          && number >= 0
          && number < visible
          && is(terms[number], term)) {
        return firstId + number;
      }
    }
    return Dictionary.NONE;
  }

  private void grow() {
    long[] table = new long[2 * slots.length];
    for (long entry : slots) {
      if (entry != 0) {
        insert(table, entry);
      }
    }
    AtomicReferenceArray<long @Nullable []> all =
        new AtomicReferenceArray<>(2 * newPredicates.length());
    for (int place = 0; place < newPredicates.length(); place++) {
      all.setPlain(place, newPredicates.getPlain(place));
    }
    terms = Arrays.copyOf(terms, 2 * terms.length);
    slots = table;
    newPredicates = all;
  }

  private static void insert(long[] table, long entry) {
    int slot = home(entry, table);
    while (table[slot] != 0) {
      slot = (slot + 1) & (table.length - 1);
    }
    table[slot] = entry;
  }

  private static int home(long hash, long[] table) {
    return (int) (hash >>> Integer.SIZE) & (table.length - 1);
  }

  private static boolean is(byte[] known, TermBuffer term) {
    return Arrays.equals(known, 0, known.length, term.bytes(), 0, term.length());
  }

  /// The dictionary of the stored terms and the new ones so far.
  Dictionary dictionary() {
    return count == 0 ? stored.dictionary() : new Version(firstId + count);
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
      return Additions.this.find(term, Bytes.hash(term.bytes(), term.length()), size - firstId);
    }

    @Override
    public long[] findAll(List<Term> wanted) {
      if (!isFar) {
        return Dictionary.super.findAll(wanted);
      }
      long[] ids = stored.dictionary().findAll(wanted);
      TermBuffer term = new TermBuffer();
      for (int index = 0; index < ids.length; index++) {
        if (ids[index] == NONE) {
          term.set(wanted.get(index));
          ids[index] = findRecent(term, Bytes.hash(term.bytes(), term.length()), size - firstId);
        }
      }
      return ids;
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
      return new Decoder() {
        @Override
        public TermBuffer decode(long id) {
          if (id < firstId) {
            return old.decode(id);
          }
          byte[] term = terms[(int) (Objects.checkIndex(id, size) - firstId)];
          System.arraycopy(term, 0, buffer.resize(term.length), 0, term.length);
          return buffer;
        }

        @Override
        public void expect(long[] ids, int count) {
          old.expect(ids, count);
        }
      };
    }
  }
}
