package dev.kindred.functions.regex;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/// The characters that the flag `i` takes for each other: those with the same lower case or the
/// same upper case. Java's own flag will not do, as it also widens `\p{Lu}`.
final class CaseVariants {
  private CaseVariants() {}

  /// Adds to `set` the variants of the characters from `first` to `last`.
  static void add(int first, int last, BitSet set) {
    if (last >= 128) {
      Table.VARIANTS.subMap(first, true, last, true).values().forEach(all -> all.forEach(set::set));
      return;
    }
    for (int each = first; each <= last; each++) {
      set.set(Character.toLowerCase(each));
      set.set(Character.toUpperCase(each));
      switch (each) {
        case 'i', 'I' -> set.set(0x131); // dotless i
        case 'k', 'K' -> set.set(0x212A); // Kelvin sign
        case 's', 'S' -> set.set(0x17F); // long s
        default -> {}
      }
    }
  }

  /// Built only for a pattern that goes beyond ASCII.
  private static final class Table {
    /// No later plane has a script with case.
    private static final int END = 0x20000;

    static final NavigableMap<Integer, List<Integer>> VARIANTS = build();

    private static NavigableMap<Integer, List<Integer>> build() {
      Map<String, List<Integer>> byLower = new HashMap<>();
      Map<String, List<Integer>> byUpper = new HashMap<>();
      for (int each = 0; each < END; each++) {
        if (Character.isLowerCase(each)
            || Character.isUpperCase(each)
            || Character.isTitleCase(each)) {
          String text = Character.toString(each);
          byLower.computeIfAbsent(text.toLowerCase(Locale.ROOT), _ -> new ArrayList<>()).add(each);
          byUpper.computeIfAbsent(text.toUpperCase(Locale.ROOT), _ -> new ArrayList<>()).add(each);
        }
      }
      NavigableMap<Integer, List<Integer>> variants = new TreeMap<>();
      for (Map<String, List<Integer>> groups : List.of(byLower, byUpper)) {
        for (List<Integer> group : groups.values()) {
          for (int member : group) {
            variants.computeIfAbsent(member, _ -> new ArrayList<>()).addAll(group);
          }
        }
      }
      return variants;
    }
  }
}
