package dev.kindred.rpc;

/// Where a cluster's writer takes writes.
///
/// @param certificate the PEM with which it serves TLS, or nothing
public record WriterAddress(String url, String certificate) {}
