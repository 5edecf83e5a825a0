package dev.kindred.store.graph;

/// A quad as ids, with [Dictionary#NONE] for the default graph.
public record IdQuad(long subject, long predicate, long object, long graph) {}
