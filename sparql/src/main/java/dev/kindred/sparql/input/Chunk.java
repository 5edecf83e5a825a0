package dev.kindred.sparql.input;

import org.jspecify.annotations.Nullable;

/// The part of a document that one thread parses at a time. It numbers its lines from one.
final class Chunk {
  final Warnings warnings = new Warnings();
  int number;
  byte[] bytes;
  int length;
  long lines;
  @Nullable RuntimeException failure;

  Chunk(byte[] bytes) {
    this.bytes = bytes;
  }
}
