package dev.kindred.functions.xpath;

import dev.kindred.store.term.TermCheck;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/// Language tags, by BCP 47.
public final class LanguageTags {
  private LanguageTags() {}

  /// Whether a tag is a range or starts with its parts, in any case. `*` matches any tag.
  public static boolean matches(String tag, String range) {
    if (range.equals("*")) {
      return !tag.isEmpty();
    }
    return tag.regionMatches(true, 0, range, 0, range.length())
        && (tag.length() == range.length() || tag.charAt(range.length()) == '-');
  }

  /// A tag in its standard case, such as `zh-Hant-TW`, or null if it is not well formed.
  static @Nullable String standardize(String tag) {
    if (tag.contains("--") || !TermCheck.isLanguage(tag)) {
      return null;
    }
    String[] parts = tag.toLowerCase(Locale.ROOT).split("-", -1);
    // A part of one letter starts an extension, which stays in lower case.
    for (int index = 1; index < parts.length && parts[index - 1].length() > 1; index++) {
      String part = parts[index];
      if (part.length() == 2) {
        parts[index] = part.toUpperCase(Locale.ROOT);
      } else if (part.length() == 4) {
        parts[index] = Character.toUpperCase(part.charAt(0)) + part.substring(1);
      }
    }
    return String.join("-", parts);
  }
}
