package dev.kindred.sparql;

import dev.kindred.sparql.input.Iris;
import java.util.function.BiConsumer;
import org.apache.jena.irix.IRIx;
import org.jspecify.annotations.Nullable;

/// A base that resolves only relative IRIs. Jena's also removes `.` and `..` from an absolute one,
/// which would then no longer match the same IRI in the data.
final class ExactBase extends IRIx {
  private final IRIx base;

  private ExactBase(IRIx base) {
    super(base.str());
    this.base = base;
  }

  static @Nullable IRIx of(@Nullable IRIx base) {
    return base == null || base instanceof ExactBase ? base : new ExactBase(base);
  }

  @Override
  public IRIx resolve(String other) {
    return Iris.isAbsolute(other) ? IRIx.createAny(other) : base.resolve(other);
  }

  @Override
  public IRIx resolve(IRIx other) {
    return other.isRelative() ? base.resolve(other) : other;
  }

  @Override
  public boolean isAbsolute() {
    return base.isAbsolute();
  }

  @Override
  public boolean isRelative() {
    return base.isRelative();
  }

  @Override
  public boolean hasScheme(String scheme) {
    return base.hasScheme(scheme);
  }

  @Override
  public String scheme() {
    return base.scheme();
  }

  @Override
  public boolean isReference() {
    return base.isReference();
  }

  @Override
  public IRIx normalize() {
    return base.normalize();
  }

  @Override
  public IRIx relativize(IRIx other) {
    return base.relativize(other);
  }

  @Override
  public boolean hasViolations() {
    return base.hasViolations();
  }

  @Override
  public void handleViolations(BiConsumer<Boolean, String> handler) {
    base.handleViolations(handler);
  }

  @Override
  public Object getImpl() {
    return base.getImpl();
  }

  @Override
  public int hashCode() {
    return base.hashCode();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ExactBase exact && base.equals(exact.base);
  }
}
