package dev.kindred.rpc.replica;

import dev.kindred.rpc.wire.Decoder;
import dev.kindred.rpc.wire.Encoder;

/// A run of versions on one generation, which share a [Journal]. Its first record has all in which
/// its first version differs from the generation, and each further record is one commit.
///
/// @param store the identity of the writer's store, or nothing after `kindred publish`
/// @param stamp that of the store's own generation, of which this one is a copy
public record Edition(Version first, long generation, String store, long stamp) {
  /// A generation that was published with no writer, and so has one version.
  public static Edition published(Version version, long generation) {
    return new Edition(version, generation, "", 0);
  }

  public boolean hasWriter() {
    return !store.isEmpty();
  }

  public void write(Encoder out) {
    first.write(out);
    out.number(generation).text(store).number(stamp);
  }

  public static Edition read(Decoder in) {
    return new Edition(Version.read(in), in.number(), in.text(), in.number());
  }
}
