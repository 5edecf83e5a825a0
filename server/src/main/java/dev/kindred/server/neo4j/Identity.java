package dev.kindred.server.neo4j;

import dev.kindred.cypher.procedure.BuiltIns;
import java.util.List;
import java.util.regex.Pattern;

/// How a store presents itself to Neo4j's clients.
public final class Identity {
  public static final String VERSION = BuiltIns.VERSION;

  private static final String OF_WRITER = "kindred:writer:";
  private static final Pattern BOOKMARK = Pattern.compile("kindred:\\d{1,18}");

  private Identity() {}

  /// Refuses a name that is not that of the one database.
  public static void checkDatabase(String name) {
    if (!name.equalsIgnoreCase("neo4j") && !name.equalsIgnoreCase("kindred")) {
      throw new StatusException(
          StatusCodes.DATABASE_NOT_FOUND,
          "There is no database " + name + ". This server has one, called neo4j or kindred");
    }
  }

  /// A name for a version of the store. Only a cluster's node waits for one, since elsewhere each
  /// statement sees all that has been committed.
  public static String bookmark(long version) {
    return "kindred:" + version;
  }

  /// The same at a cluster's writer, whose store counts its versions otherwise than the nodes do. A
  /// node always catches up for such a bookmark.
  public static String writerBookmark(long version) {
    return OF_WRITER + version;
  }

  /// The newest version that some bookmarks name, or zero. Those of other servers name none.
  public static long newestVersion(List<?> bookmarks) {
    long newest = 0;
    for (Object bookmark : bookmarks) {
      if (bookmark instanceof String text && text.startsWith(OF_WRITER)) {
        return Long.MAX_VALUE;
      }
      if (bookmark instanceof String text && BOOKMARK.matcher(text).matches()) {
        newest = Math.max(newest, Long.parseLong(text.substring(text.indexOf(':') + 1)));
      }
    }
    return newest;
  }
}
