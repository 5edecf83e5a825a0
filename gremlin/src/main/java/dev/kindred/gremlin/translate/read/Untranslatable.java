package dev.kindred.gremlin.translate.read;

/// Ends the reading before the step that is being read.
final class Untranslatable extends RuntimeException {
  private static final long serialVersionUID = 1;

  Untranslatable() {
    super(null, null, false, false);
  }

  static void unless(boolean condition) {
    if (!condition) {
      throw new Untranslatable();
    }
  }
}
