package dev.kindred.store.graph;

import java.util.Arrays;
import java.util.List;

/// A snapshot's kinds, in order of id. None is empty, and together they cover every id.
public final class Kinds {
  private final List<Kind> kinds;
  private final long[] firsts;

  public Kinds(List<Kind> kinds) {
    this.kinds = List.copyOf(kinds);
    firsts = new long[kinds.size() + 1];
    for (int index = 0; index < kinds.size(); index++) {
      firsts[index + 1] = kinds.get(index).end();
    }
  }

  public int count() {
    return kinds.size();
  }

  public Kind get(int index) {
    return kinds.get(index);
  }

  public List<Kind> list() {
    return kinds;
  }

  public long first(int index) {
    return firsts[index];
  }

  public long end(int index) {
    return firsts[index + 1];
  }

  public long size(int index) {
    return firsts[index + 1] - firsts[index];
  }

  /// The first id of the [Kind.Category#RECENT] terms, or one past the last id if there are none.
  public long firstRecent() {
    boolean any = !kinds.isEmpty() && kinds.getLast().category() == Kind.Category.RECENT;
    return firsts[any ? kinds.size() - 1 : kinds.size()];
  }

  /// The index of the kind that holds a stored id.
  public int indexOf(long id) {
    int found = Arrays.binarySearch(firsts, id);
    return found >= 0 ? found : -found - 2;
  }
}
