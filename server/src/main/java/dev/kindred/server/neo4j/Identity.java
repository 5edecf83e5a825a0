package dev.kindred.server.neo4j;

import dev.kindred.cypher.procedure.BuiltIns;
import dev.kindred.store.Store;

/// How a store presents itself to Neo4j's clients.
public final class Identity {
  public static final String VERSION = BuiltIns.VERSION;

  private Identity() {}

  /// Refuses a name that is not that of the one database.
  public static void checkDatabase(String name) {
    if (!name.equalsIgnoreCase("neo4j") && !name.equalsIgnoreCase("kindred")) {
      throw new StatusException(
          StatusCodes.DATABASE_NOT_FOUND,
          "There is no database " + name + ". This server has one, called neo4j or kindred");
    }
  }

  /// A name for the store's newest state. None is ever waited for, since each statement sees all
  /// that its server has committed.
  public static String bookmark(Store store) {
    return "kindred:" + store.version();
  }
}
