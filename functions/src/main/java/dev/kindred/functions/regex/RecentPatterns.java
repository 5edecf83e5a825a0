package dev.kindred.functions.regex;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/// The last few patterns that one call in a query computed. Many threads may use it at once.
final class RecentPatterns {
  private static final int SLOTS = 64;

  private record Entry(String source, String flags, @Nullable Regex regex) {}

  private final AtomicReferenceArray<@Nullable Entry> entries = new AtomicReferenceArray<>(SLOTS);

  /// Null if the pattern or the flags are invalid.
  @Nullable Regex compile(String source, String flags) {
    int slot = Math.floorMod(source.hashCode() * 31 + flags.hashCode(), SLOTS);
    Entry entry = entries.get(slot);
    if (entry == null || !entry.source().equals(source) || !entry.flags().equals(flags)) {
      entry = new Entry(source, flags, Regex.compile(source, flags));
      entries.set(slot, entry);
    }
    return entry.regex();
  }
}
