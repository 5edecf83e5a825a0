package dev.kindred.sparql.embedded;

import dev.kindred.store.Transaction;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.jena.riot.system.PrefixLib;
import org.apache.jena.riot.system.PrefixMap;
import org.apache.jena.riot.system.PrefixMapBase;
import org.jspecify.annotations.Nullable;

/// The prefixes that the store holds, which the dataset and all its graphs share.
final class StorePrefixes extends PrefixMapBase {
  private final QuadView view;
  private final Consumer<Consumer<Transaction>> writer;

  StorePrefixes(QuadView view, Consumer<Consumer<Transaction>> writer) {
    this.view = view;
    this.writer = writer;
  }

  @Override
  public Map<String, String> getMapping() {
    return Collections.unmodifiableMap(view.inspect(graph -> graph.metadata().prefixes()));
  }

  @Override
  public @Nullable String get(String prefix) {
    return getMapping().get(PrefixLib.canonicalPrefix(prefix));
  }

  @Override
  public boolean containsPrefix(String prefix) {
    return get(prefix) != null;
  }

  @Override
  public void add(String prefix, String namespace) {
    Objects.requireNonNull(namespace);
    set(prefix, namespace);
  }

  @Override
  public void delete(String prefix) {
    set(prefix, null);
  }

  private void set(String prefix, @Nullable String namespace) {
    String name = PrefixLib.canonicalPrefix(prefix);
    writer.accept(transaction -> transaction.setPrefix(name, namespace));
  }

  @Override
  public void putAll(Map<String, String> prefixes) {
    CompoundCall.run(() -> prefixes.forEach(this::add));
  }

  @Override
  public void putAll(PrefixMap prefixes) {
    putAll(prefixes.getMapping());
  }

  @Override
  public void clear() {
    writer.accept(_ -> getMappingCopy().keySet().forEach(this::delete));
  }

  @Override
  public boolean isEmpty() {
    return getMapping().isEmpty();
  }

  @Override
  public int size() {
    return getMapping().size();
  }
}
