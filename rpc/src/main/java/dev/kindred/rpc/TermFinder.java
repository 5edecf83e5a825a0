package dev.kindred.rpc;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.store.file.Bytes;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// Finds terms' ids in a cluster. Any partition may hold a term, so a search asks every node, and
/// this avoids one where it can.
final class TermFinder {
  private static final int HINTS = 1 << 16;
  private static final int MAX_TERMS_AT_ONCE = 4096;

  private final Partitions partitions;
  private final ClusterDictionary dictionary;
  private final boolean hasRecentTerms;
  private final Set<String> datatypes;
  private final List<Kind> tripleKinds;

  /// The ids of terms decoded lately, by hash, since a function is often given a term only to look
  /// it up. Threads race to write them, which is harmless: a hint is checked before it is believed.
  private final int[] hints = new int[HINTS];

  private final Cache<ByteBuffer, Long> found =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(Runtime.getRuntime().maxMemory() / 64)
          .<ByteBuffer, Long>weigher((term, _) -> 160 + term.capacity())
          .build();

  TermFinder(Partitions partitions, ClusterDictionary dictionary) {
    this.partitions = partitions;
    this.dictionary = dictionary;
    List<Kind> kinds = partitions.catalog().kinds().list();
    this.hasRecentTerms =
        kinds.stream().anyMatch(kind -> kind.category() == Kind.Category.RECENT && kind.size() > 0);
    this.datatypes =
        kinds.stream()
            .filter(kind -> kind.category() == Kind.Category.LITERAL || !kind.datatype().isEmpty())
            .map(Kind::datatype)
            .collect(Collectors.toSet());
    this.tripleKinds =
        kinds.stream().filter(kind -> kind.category() == Kind.Category.TRIPLE_TERM).toList();
  }

  void noteDecoded(TermBuffer term, long id) {
    hints[hintPlace(term)] = (int) id;
  }

  long find(TermBuffer term) {
    Long known = known(term);
    if (known != null) {
      return known;
    }
    return term.tag() == TermBuffer.TRIPLE && !hasRecentTerms
        ? searchTriples(term)
        : ask(List.of(term))[0];
  }

  long[] findAll(List<Term> terms) {
    long[] ids = new long[terms.size()];
    for (int from = 0; from < ids.length; from += MAX_TERMS_AT_ONCE) {
      int to = Math.min(ids.length, from + MAX_TERMS_AT_ONCE);
      Map<Term, Integer> places = new HashMap<>();
      List<TermBuffer> unknown = new ArrayList<>();
      for (int index = from; index < to; index++) {
        TermBuffer term = new TermBuffer().set(terms.get(index));
        Long known = known(term);
        if (known != null) {
          ids[index] = known;
        } else if (places.putIfAbsent(terms.get(index), unknown.size()) == null) {
          unknown.add(term);
        }
      }
      long[] answers = unknown.isEmpty() ? new long[0] : ask(unknown);
      for (int index = from; index < to; index++) {
        Integer place = places.get(terms.get(index));
        ids[index] = place == null ? ids[index] : answers[place];
      }
    }
    return ids;
  }

  /// What [#find] gives, if that is known without a message.
  private @Nullable Long known(TermBuffer term) {
    long hint = hints[hintPlace(term)];
    if (dictionary.isKnownAs(hint, term)) {
      return hint;
    }
    if (!mayBeStored(term)) {
      return Dictionary.NONE;
    }
    return found.getIfPresent(ByteBuffer.wrap(term.bytes(), 0, term.length()));
  }

  /// Most terms that a query computes are of a sort that the graph may lack altogether.
  private boolean mayBeStored(TermBuffer term) {
    return hasRecentTerms
        || switch (term.tag()) {
          case TermBuffer.XSD_TYPED, TermBuffer.TYPED ->
              datatypes.contains("")
                  || datatypes.contains(((Term.Literal) term.toTerm()).datatype());
          case TermBuffer.TRIPLE -> !tripleKinds.isEmpty();
          default -> true;
        };
  }

  /// Cypher looks up a triple term for each relationship whose properties it reads. They lie in the
  /// order of their bytes, so a search by halves soon has the blocks that it needs at hand.
  private long searchTriples(TermBuffer term) {
    Dictionary.Decoder decoder = dictionary.decoder();
    for (Kind kind : tripleKinds) {
      long low = kind.first();
      long high = kind.end();
      while (low < high) {
        long middle = (low + high) >>> 1;
        TermBuffer stored = decoder.decode(middle);
        int order =
            Arrays.compareUnsigned(
                stored.bytes(), 0, stored.length(), term.bytes(), 0, term.length());
        if (order == 0) {
          return middle;
        }
        low = order < 0 ? middle + 1 : low;
        high = order < 0 ? high : middle;
      }
    }
    return Dictionary.NONE;
  }

  private long[] ask(List<TermBuffer> terms) {
    long[] ids = new long[terms.size()];
    Arrays.fill(ids, Dictionary.NONE);
    partitions
        .ask(partitions.all(), share -> new Read.Find(terms, share))
        .forEach(each -> Arrays.setAll(ids, index -> Math.max(ids[index], each.answer()[index])));
    for (int index = 0; index < ids.length; index++) {
      TermBuffer term = terms.get(index);
      found.put(ByteBuffer.wrap(Arrays.copyOf(term.bytes(), term.length())), ids[index]);
    }
    return ids;
  }

  private static int hintPlace(TermBuffer term) {
    return (int) Bytes.hash(term.bytes(), term.length()) & (HINTS - 1);
  }
}
