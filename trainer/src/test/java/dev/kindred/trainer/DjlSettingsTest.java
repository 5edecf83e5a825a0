package dev.kindred.trainer;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.util.Utils;
import dev.kindred.datasets.optimizer.Trainer;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;

class DjlSettingsTest {
  @Test
  void reportingIsSwitchedOffBeforeAnyClassOfDjlLoads() throws Exception {
    ClassLoader withoutDjl =
        new ClassLoader(getClass().getClassLoader()) {
          @Override
          protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (name.startsWith("ai.djl.") || name.startsWith("dev.kindred.trainer.")) {
              throw new ClassNotFoundException(name);
            }
            return super.loadClass(name, resolve);
          }
        };
    URL classes = DjlTrainer.class.getProtectionDomain().getCodeSource().getLocation();
    System.clearProperty("ai.djl.offline");
    System.clearProperty("OPT_OUT_TRACKING");
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classes}, withoutDjl)) {
      assertThat(ServiceLoader.load(Trainer.class, loader).findFirst()).isPresent();
      assertThat(System.getProperty("ai.djl.offline")).isEqualTo("true");
      assertThat(System.getProperty("OPT_OUT_TRACKING")).isEqualTo("true");
      assertThat(Utils.isOfflineMode()).isTrue();
    } finally {
      DjlSettings.apply();
    }
  }
}
