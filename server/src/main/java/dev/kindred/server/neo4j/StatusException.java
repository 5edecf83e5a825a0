package dev.kindred.server.neo4j;

import dev.kindred.store.KindredException;

/// A request is refused, with the code by which Neo4j's clients know why.
public final class StatusException extends KindredException {
  private static final long serialVersionUID = 1;

  private final String code;

  public StatusException(String code, String message) {
    super(message);
    this.code = code;
  }

  public String code() {
    return code;
  }
}
