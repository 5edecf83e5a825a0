package dev.kindred.sparql;

import dev.kindred.engine.QueryControl;
import dev.kindred.store.QuadSink;
import dev.kindred.store.term.TermBuffer;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.HashSet;
import java.util.Set;
import java.util.UUID;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/// Passes each triple on once. It remembers 128 bits of each one's SHA-256, and no term.
final class DistinctTriples implements QuadSink {
  private static final int ENTRY_BYTES = 80;

  private final QueryControl control;
  private final QuadSink next;
  private final MessageDigest digest = DigestUtils.getSha256Digest();
  private final Set<UUID> seen = new HashSet<>();

  DistinctTriples(QueryControl control, QuadSink next) {
    this.control = control;
    this.next = next;
  }

  @Override
  public void add(
      TermBuffer subject, TermBuffer predicate, TermBuffer object, @Nullable TermBuffer graph) {
    digest.update(
        ByteBuffer.allocate(2 * Integer.BYTES)
            .putInt(subject.length())
            .putInt(predicate.length())
            .flip());
    digest.update(subject.bytes(), 0, subject.length());
    digest.update(predicate.bytes(), 0, predicate.length());
    digest.update(object.bytes(), 0, object.length());
    ByteBuffer hash = ByteBuffer.wrap(digest.digest());
    if (seen.add(new UUID(hash.getLong(), hash.getLong()))) {
      control.charge(ENTRY_BYTES);
      next.add(subject, predicate, object, graph);
    }
  }
}
