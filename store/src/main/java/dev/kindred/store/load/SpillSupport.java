package dev.kindred.store.load;

import dev.kindred.store.KindredException;
import java.util.Optional;

/// Readies the JVM for Chronicle Map, without loading any of its classes.
final class SpillSupport {
  private static final String FLAGS =
      "--add-opens=java.base/java.lang=ALL-UNNAMED"
          + " --add-opens=java.base/java.lang.reflect=ALL-UNNAMED"
          + " --add-exports=java.base/sun.nio.ch=ALL-UNNAMED"
          + " --add-exports=java.base/jdk.internal.ref=ALL-UNNAMED"
          + " --add-exports=jdk.compiler/com.sun.tools.javac.file=ALL-UNNAMED"
          + " --enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow";

  private SpillSupport() {}

  static void prepare() {
    Module own = SpillSupport.class.getModule();
    Module base = Object.class.getModule();
    Optional<Module> compiler = ModuleLayer.boot().findModule("jdk.compiler");
    if (!base.isOpen("java.lang", own)
        || !base.isOpen("java.lang.reflect", own)
        || !base.isExported("sun.nio.ch", own)
        || compiler.isEmpty()
        || !compiler.get().isExported("com.sun.tools.javac.file", own)) {
      throw new KindredException(
          "The load has more distinct terms than its memory can index. Give it a larger heap, or"
              + " let it spill to disk by running it on a full JDK with these flags: "
              + FLAGS);
    }
    // Chronicle would otherwise report its use over the network, and print a banner.
    System.setProperty("chronicle.analytics.disable", "true");
    System.setProperty("chronicle.announcer.disable", "true");
  }
}
