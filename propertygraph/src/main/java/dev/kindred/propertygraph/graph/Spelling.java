package dev.kindred.propertygraph.graph;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.nio.ByteBuffer;
import java.security.DigestException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/// Writes the names that [Mapping] and [Namespace] give, as bytes and with no object made, for bulk
/// loads. For one thread.
public final class Spelling {
  private static final byte[] LOWER_DIGITS = "0123456789abcdef".getBytes(UTF_8);
  private static final byte[] UPPER_DIGITS = "0123456789ABCDEF".getBytes(UTF_8);
  private static final int UUID_BYTES = 16;
  private static final int UUID_LENGTH = 36;

  /// A bit for each byte of a UUID that has a dash before it.
  private static final int DASHES = 1 << 4 | 1 << 6 | 1 << 8 | 1 << 10;

  private final TermBuffer node = iri(Namespace.NODE.prefix());
  private final TermBuffer parallel = iri(Mapping.PARALLEL);
  private final TermBuffer relationship = iri(Mapping.RELATIONSHIP);
  private final byte[] uuid = new byte[UUID_BYTES];
  private final MessageDigest md5;

  /// One for each half of a UUID, since the seed of one has only 64 bits.
  private final RandomGenerator[] halves;

  public Spelling() {
    try {
      md5 = MessageDigest.getInstance("MD5");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
    SecureRandom seeds = new SecureRandom();
    halves =
        new RandomGenerator[] {
          new SplittableRandom(seeds.nextLong()), new SplittableRandom(seeds.nextLong())
        };
  }

  /// What comes before its id in the IRI of an imported node.
  public static TermBuffer nodePrefix(String space) {
    return iri(Namespace.NODE.iri(space).value() + ":");
  }

  /// Appends some UTF-8 as [Namespace#encode] would write it.
  public static void appendEncoded(byte[] text, int from, int to, TermBuffer into) {
    int length = into.length();
    byte[] bytes = into.resize(length + 3 * (to - from));
    for (int position = from; position < to; position++) {
      int next = text[position] & 0xFF;
      if (isKept(next)) {
        bytes[length++] = (byte) next;
      } else {
        bytes[length++] = '%';
        bytes[length++] = UPPER_DIGITS[next >>> 4];
        bytes[length++] = UPPER_DIGITS[next & 0xF];
      }
    }
    into.resize(length);
  }

  private static boolean isKept(int character) {
    int letter = character | 0x20;
    return (character >= '0' && character <= '9')
        || (letter >= 'a' && letter <= 'z')
        || character == '-'
        || character == '_'
        || character == '.'
        || character == '*';
  }

  /// Whether an IRI is of the sort that [#reifier] or [#newParallel] writes.
  public static boolean isReifier(Term.Iri iri) {
    return iri.value().startsWith(Mapping.RELATIONSHIP) || Mapping.isParallel(iri);
  }

  /// As [Mapping#newNode].
  public void newNode(TermBuffer into) {
    writeRandom(node, into);
  }

  /// A new name for a parallel relationship.
  public void newParallel(TermBuffer into) {
    writeRandom(parallel, into);
  }

  /// As [Mapping#reifier], for the relationship of a triple term that has no name of its own.
  public void reifier(TermBuffer triple, TermBuffer into) {
    md5.update(triple.bytes(), 0, triple.length());
    try {
      md5.digest(uuid, 0, UUID_BYTES);
    } catch (DigestException e) {
      throw new IllegalStateException(e);
    }
    write(relationship, 3, into);
  }

  private void writeRandom(TermBuffer prefix, TermBuffer into) {
    ByteBuffer.wrap(uuid).putLong(halves[0].nextLong()).putLong(halves[1].nextLong());
    write(prefix, 4, into);
  }

  private void write(TermBuffer prefix, int version, TermBuffer into) {
    uuid[6] = (byte) ((uuid[6] & 0x0F) | version << 4);
    uuid[8] = (byte) ((uuid[8] & 0x3F) | 0x80);
    into.set(prefix);
    int position = into.length();
    byte[] bytes = into.resize(position + UUID_LENGTH);
    for (int index = 0; index < UUID_BYTES; index++) {
      if ((DASHES >>> index & 1) != 0) {
        bytes[position++] = '-';
      }
      bytes[position++] = LOWER_DIGITS[uuid[index] >>> 4 & 0xF];
      bytes[position++] = LOWER_DIGITS[uuid[index] & 0xF];
    }
  }

  private static TermBuffer iri(String text) {
    return new TermBuffer().set(new Term.Iri(text));
  }
}
