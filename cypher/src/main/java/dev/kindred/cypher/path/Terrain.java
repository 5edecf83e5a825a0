package dev.kindred.cypher.path;

/// What the parts of one thread's search share.
record Terrain(
    Automaton automaton, GraphReader reader, Conditions conditions, Trail trail, Effort effort) {
  Steps newSteps() {
    return new Steps(reader, effort);
  }
}
