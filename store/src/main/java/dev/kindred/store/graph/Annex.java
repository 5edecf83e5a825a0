package dev.kindred.store.graph;

import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/// Holds what other modules derive from one generation, and closes it with the generation.
public final class Annex {
  private final Path directory;
  private final long number;
  private final long stamp;
  private final BooleanSupplier retain;
  private final Runnable release;
  private final Map<Class<?>, Derived> held = new ConcurrentHashMap<>();

  /// Something derived from a generation.
  public interface Derived {
    void close();
  }

  public Annex(Path directory, long number, long stamp, BooleanSupplier retain, Runnable release) {
    this.directory = directory;
    this.number = number;
    this.stamp = stamp;
    this.retain = retain;
    this.release = release;
  }

  /// The store's folder.
  public Path directory() {
    return directory;
  }

  public long number() {
    return number;
  }

  public long stamp() {
    return stamp;
  }

  /// Keeps the generation readable until [#release], unless its last user has left.
  public boolean retain() {
    return retain.getAsBoolean();
  }

  public void release() {
    release.run();
  }

  /// The one thing of a class, which is made when first asked for.
  public <T extends Derived> T get(Class<T> type, Function<Annex, T> maker) {
    return type.cast(held.computeIfAbsent(type, _ -> maker.apply(this)));
  }

  public void close() {
    for (Derived derived : held.values()) {
      derived.close();
    }
  }
}
