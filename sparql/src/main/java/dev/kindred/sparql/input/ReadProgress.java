package dev.kindred.sparql.input;

/// How far a read has come. Any thread may look.
///
/// @param bytes as they are on disk, compressed or not
/// @param totalBytes -1 for a stream
public record ReadProgress(long bytes, long totalBytes, long quads) {}
