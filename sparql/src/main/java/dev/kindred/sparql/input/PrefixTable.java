package dev.kindred.sparql.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/// A document's prefixes, which are looked up by the bytes of a text.
final class PrefixTable {
  private static final class Entry {
    final byte[] name;
    final byte[] namespace;

    Entry(byte[] name, byte[] namespace) {
      this.name = name;
      this.namespace = namespace;
    }
  }

  private @Nullable Entry[] slots = new Entry[32];
  private int size;

  int size() {
    return size;
  }

  PrefixTable copy() {
    PrefixTable copy = new PrefixTable();
    copy.slots = slots.clone();
    copy.size = size;
    return copy;
  }

  byte @Nullable [] namespace(byte[] text, int from, int to) {
    Entry entry = slots[slot(text, from, to)];
    return entry == null ? null : entry.namespace;
  }

  void put(byte[] name, byte[] namespace) {
    int slot = slot(name, 0, name.length);
    size += slots[slot] == null ? 1 : 0;
    slots[slot] = new Entry(name, namespace);
    if (4 * size > slots.length) {
      @Nullable Entry[] old = slots;
      slots = new Entry[2 * old.length];
      for (Entry entry : old) {
        if (entry != null) {
          slots[slot(entry.name, 0, entry.name.length)] = entry;
        }
      }
    }
  }

  void forEach(BiConsumer<String, String> visitor) {
    for (Entry entry : slots) {
      if (entry != null) {
        visitor.accept(new String(entry.name, UTF_8), new String(entry.namespace, UTF_8));
      }
    }
  }

  private int slot(byte[] text, int from, int to) {
    int hash = 0;
    for (int position = from; position < to; position++) {
      hash = (hash + text[position]) * 0x9E3779B1;
    }
    for (int slot = hash >>> 8; ; slot++) {
      slot &= slots.length - 1;
      Entry entry = slots[slot];
      if (entry == null || Arrays.equals(entry.name, 0, entry.name.length, text, from, to)) {
        return slot;
      }
    }
  }
}
