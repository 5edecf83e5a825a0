package dev.kindred.store;

import java.time.Duration;

/// What a [BulkLoad] did.
///
/// @param quadsRead the quads that its sinks were given, repeats included
/// @param quadsAdded those that the store did not have
/// @param quadCount the quads that the store now has
/// @param statisticsTime the time spent counting links between kinds, summed over the threads
public record LoadReport(
    long quadsRead,
    long quadsAdded,
    long quadCount,
    long termCount,
    long bytesOnDisk,
    Duration statisticsTime) {}
