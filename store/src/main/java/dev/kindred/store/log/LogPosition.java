package dev.kindred.store.log;

/// How far a log has been read or written.
///
/// @param id tells the file from one that replaces it
/// @param end where the last record ends
/// @param appendable whether the file has today's format, and ends where its header says. Any other
///   must be replaced before it takes a record.
public record LogPosition(long id, long end, boolean appendable) {}
