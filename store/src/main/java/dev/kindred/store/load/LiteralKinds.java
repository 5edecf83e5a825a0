package dev.kindred.store.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.generation.SortKey;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// Finds the kinds of literals and triple terms. Each is first counted in a *draft*, and the drafts
/// of rare datatypes are then folded into one kind.
final class LiteralKinds {
  private static final int MOST_DRAFTS = 4096;
  private static final int MOST_DATATYPES = 64;
  private static final int STRING = 0;
  private static final int TAGGED = 1;
  private static final int MIXED = 2;
  private static final int TRIPLE_TERM = 3;

  private record Key(String datatype, SortKey.Order order) {}

  private final Map<Key, Integer> draftsByKey = new HashMap<>();
  private final List<KindDraft> drafts =
      new ArrayList<>(
          List.of(
              new KindDraft(Kind.Category.STRING, Vocabulary.XSD_STRING),
              new KindDraft(Kind.Category.TAGGED, ""),
              new KindDraft(Kind.Category.LITERAL, ""),
              new KindDraft(Kind.Category.TRIPLE_TERM, "")));

  // The latest literal's bytes before its text, its order and its draft. Datatypes come in runs.
  private byte[] lastHead = {};
  private SortKey.Order lastOrder = SortKey.Order.NONE;
  private int lastDraft;

  /// Counts a string, a tagged string or a triple term, and returns its draft.
  int count(byte tag) {
    return countIn(
        switch (tag) {
          case TermBuffer.STRING -> STRING;
          case TermBuffer.TAGGED -> TAGGED;
          case TermBuffer.TRIPLE, NumberedTriples.TAG -> TRIPLE_TERM;
          default -> throw new IllegalArgumentException("Unknown term tag " + tag);
        });
  }

  /// Counts a literal with a datatype, and returns its draft.
  int count(TermBuffer literal, SortKey.Order order) {
    int head = literal.textStart();
    if (order != lastOrder
        || !Arrays.equals(lastHead, 0, lastHead.length, literal.bytes(), 0, head)) {
      lastDraft = draftOf(literal, order);
      lastHead = Arrays.copyOf(literal.bytes(), head);
      lastOrder = order;
    }
    return countIn(lastDraft);
  }

  private int draftOf(TermBuffer literal, SortKey.Order order) {
    String name = new String(literal.bytes(), 1, literal.textStart() - 2, UTF_8);
    Key key = new Key(literal.tag() == TermBuffer.XSD_TYPED ? Vocabulary.XSD + name : name, order);
    Integer draft = draftsByKey.get(key);
    if (draft == null) {
      if (order == SortKey.Order.NONE && drafts.size() >= MOST_DRAFTS) {
        return MIXED;
      }
      Kind.Category category =
          switch (order) {
            case NONE -> Kind.Category.LITERAL;
            case NUMBER -> Kind.Category.NUMBER;
            case ZONED_TIME, LOCAL_TIME -> Kind.Category.TIME;
          };
      draft = drafts.size();
      drafts.add(new KindDraft(category, key.datatype()));
      draftsByKey.put(key, draft);
    }
    return draft;
  }

  private int countIn(int draft) {
    drafts.get(draft).size++;
    return draft;
  }

  /// Appends the kinds to those of the resources.
  void choose(int maxKinds, List<KindDraft> kinds) {
    KindDraft mixed = drafts.get(MIXED);
    List<KindDraft> rare =
        drafts.stream()
            .filter(draft -> draft.category == Kind.Category.LITERAL && !draft.equals(mixed))
            .sorted(Comparator.comparingInt(draft -> -draft.size))
            .skip(Math.min(maxKinds, MOST_DATATYPES))
            .toList();
    for (KindDraft draft : rare) {
      mixed.size += draft.size;
      draft.size = 0;
    }
    List<KindDraft> kept = new ArrayList<>(drafts);
    kept.removeIf(draft -> draft.size == 0);
    kept.sort(
        Comparator.<KindDraft, Kind.Category>comparing(draft -> draft.category)
            .thenComparing(draft -> draft.datatype));
    for (KindDraft draft : kept) {
      draft.index = kinds.size();
      kinds.add(draft);
    }
    rare.forEach(draft -> draft.index = mixed.index);
  }

  int kindOf(int draft) {
    return drafts.get(draft).index;
  }
}
