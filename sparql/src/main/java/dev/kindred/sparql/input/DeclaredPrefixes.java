package dev.kindred.sparql.input;

import dev.kindred.store.BulkLoad;
import dev.kindred.store.Transaction;
import dev.kindred.store.term.PrefixNames;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;

/// The prefixes that documents declare. A later declaration of a name replaces an earlier one, and
/// once there are [#MOST] names, further ones are left out.
public final class DeclaredPrefixes {
  /// Every Turtle result repeats a store's prefixes, so files may not add them without end.
  static final int MOST = 256;

  private static final int LONGEST = 1024;

  private final Map<String, String> namespaces = new LinkedHashMap<>();

  synchronized void declare(String prefix, String namespace) {
    if (prefix.length() + namespace.length() <= LONGEST
        && (namespaces.size() < MOST || namespaces.containsKey(prefix))
        && PrefixNames.isWritable(prefix, namespace)) {
      namespaces.put(prefix, namespace);
    }
  }

  void declareAll(DeclaredPrefixes later) {
    later.toMap().forEach(this::declare);
  }

  /// The namespace of each prefix, in the order of the prefixes' first declarations.
  public synchronized Map<String, String> toMap() {
    return new LinkedHashMap<>(namespaces);
  }

  public void addTo(BulkLoad load) {
    addTo(load.metadata().prefixes(), load::setPrefix);
  }

  public void addTo(Transaction transaction) {
    if (!toMap().isEmpty()) {
      addTo(transaction.graph().metadata().prefixes(), transaction::setPrefix);
    }
  }

  /// Sets those that differ from a store's own, and new ones until it has [#MOST].
  private void addTo(Map<String, String> stored, BiConsumer<String, String> setPrefix) {
    int room = MOST - stored.size();
    for (Map.Entry<String, String> declared : toMap().entrySet()) {
      String old = stored.get(declared.getKey());
      if (old == null ? room-- > 0 : !old.equals(declared.getValue())) {
        setPrefix.accept(declared.getKey(), declared.getValue());
      }
    }
  }
}
