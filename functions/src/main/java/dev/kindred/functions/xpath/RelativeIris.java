package dev.kindred.functions.xpath;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/// Resolves references by section 5.2 of RFC 3986. `java.net.URI` follows an older RFC.
final class RelativeIris {
  private RelativeIris() {}

  /// The IRI that a reference without a scheme stands for, or null if it is no such reference.
  static @Nullable String resolve(String reference, String base) {
    if (reference.substring(0, endOfPart(reference, 0, "/?#")).contains(":")) {
      return null;
    }
    int pathEnd = endOfPart(reference, 0, "?#");
    if (pathEnd == 0) {
      return base.substring(0, endOfPart(base, 0, reference.startsWith("?") ? "?#" : "#"))
          + reference;
    }
    int afterScheme = base.indexOf(':') + 1;
    int basePath =
        base.startsWith("//", afterScheme) ? endOfPart(base, afterScheme + 2, "/?#") : afterScheme;
    String start = base.substring(0, basePath);
    String path = reference.substring(0, pathEnd);
    if (path.startsWith("//")) {
      int authorityEnd = endOfPart(path, 2, "/");
      start = base.substring(0, afterScheme) + path.substring(0, authorityEnd);
      path = path.substring(authorityEnd);
    } else if (!path.startsWith("/")) {
      String file = base.substring(basePath, endOfPart(base, basePath, "?#"));
      boolean bareHost = file.isEmpty() && basePath > afterScheme;
      path = (bareHost ? "/" : file.substring(0, file.lastIndexOf('/') + 1)) + path;
    }
    return start + withoutDots(path) + reference.substring(pathEnd);
  }

  private static int endOfPart(String iri, int start, String delimiters) {
    int end = start;
    while (end < iri.length() && delimiters.indexOf(iri.charAt(end)) < 0) {
      end++;
    }
    return end;
  }

  private static String withoutDots(String path) {
    String root = path.startsWith("/") ? "/" : "";
    String[] segments = path.substring(root.length()).split("/", -1);
    Deque<String> kept = new ArrayDeque<>();
    for (int index = 0; index < segments.length; index++) {
      String segment = segments[index];
      if (segment.equals("..")) {
        kept.pollLast();
      }
      if (!segment.equals(".") && !segment.equals("..")) {
        kept.addLast(segment);
      } else if (index == segments.length - 1) {
        kept.addLast("");
      }
    }
    return root + String.join("/", kept);
  }
}
