package dev.kindred.server.forward;

/// Where a writer listens.
///
/// @param certificate its certificate in PEM, or empty if it has no TLS
public record WriterAddress(String url, String certificate) {}
