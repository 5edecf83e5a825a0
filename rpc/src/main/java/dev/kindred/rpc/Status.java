package dev.kindred.rpc;

import dev.kindred.rpc.replica.Standing;
import dev.kindred.rpc.wire.Decoder;
import dev.kindred.rpc.wire.Encoder;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.Collectors;

/// What a node tells the others of itself.
///
/// @param topology the version of the topology by which it last decided what to keep
/// @param served the generation that its new queries read
/// @param oldest the oldest generation that any of its queries reads
/// @param partitions for each generation that it has a catalog of, the partitions that it holds
/// @param url where it serves HTTP, or nothing if it does not yet
record Status(
    long topology,
    long served,
    long oldest,
    long bytes,
    Map<Long, BitSet> partitions,
    String url,
    Standing standing) {
  static final Status UNKNOWN = new Status(0, 0, 0, 0, Map.of(), "", Standing.UNKNOWN);

  boolean holds(long generation, int partition) {
    BitSet held = partitions.get(generation);
    return held != null && (partition == Shelf.CATALOG || held.get(partition));
  }

  void write(Encoder out) {
    out.number(topology).number(served).number(oldest).number(bytes);
    out.each(
        partitions.entrySet(),
        entry -> out.number(entry.getKey()).numbers(entry.getValue().toLongArray()));
    standing.write(out.text(url));
  }

  static Status read(Decoder in) {
    return new Status(
        in.number(),
        in.number(),
        in.number(),
        in.number(),
        in.each(() -> Map.entry(in.number(), BitSet.valueOf(in.numbers()))).stream()
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)),
        in.text(),
        Standing.read(in));
  }
}
