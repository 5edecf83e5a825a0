package dev.kindred.trainer;

/// What must be set before any class of DJL loads. This class names none.
final class DjlSettings {
  private DjlSettings() {}

  static void apply() {
    // Otherwise DJL reports its use, and asks a cloud's metadata address where it runs.
    System.setProperty("ai.djl.offline", "true");
    System.setProperty("OPT_OUT_TRACKING", "true");
    // The tensors are too small to gain from threads.
    System.setProperty("ai.djl.pytorch.num_threads", "1");
    System.setProperty("ai.djl.pytorch.num_interop_threads", "1");
  }
}
