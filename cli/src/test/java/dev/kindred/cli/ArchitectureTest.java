package dev.kindred.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> MODULES =
      List.of(
          "store",
          "algebra",
          "functions",
          "typestats",
          "costmodel",
          "enumerator",
          "learned",
          "engine",
          "profiler",
          "text",
          "formats",
          "sparql",
          "propertygraph",
          "cypher",
          "gremlin",
          "rpc",
          "server",
          "neo4j",
          "datasets",
          "cli",
          "trainer");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.kindred");

  @Test
  void aModuleUsesOnlyThoseBeforeIt() {
    for (int place = 1; place < MODULES.size(); place++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(place - 1, place))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(place, MODULES.size()))
          .check(CLASSES);
    }
  }

  @Test
  void noLanguageUsesAnother() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "dev.kindred.propertygraph..", "dev.kindred.cypher..", "dev.kindred.gremlin..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.kindred.sparql..", "org.apache.jena..")
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAPackage("dev.kindred.gremlin..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.kindred.cypher..")
        .check(CLASSES);
  }

  @Test
  void tinkerPopStaysOutOfTheCore() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(0, MODULES.indexOf("gremlin")))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.tinkerpop..")
        .check(CLASSES);
  }

  @Test
  void jenaStaysOutOfTheCore() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(0, MODULES.indexOf("sparql")))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.jena..")
        .check(CLASSES);
  }

  @Test
  void onlyTheTrainerUsesDjl() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.kindred.trainer..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("ai.djl..")
        .check(CLASSES);
  }

  @Test
  void jenasEvaluatorIsNotASecondPath() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.jena.sparql.engine.main..", "org.apache.jena.sparql.engine.ref..")
        .check(CLASSES);
  }

  @Test
  void everyPackageIsNullMarked() {
    assertThat(CLASSES.stream().map(JavaClass::getPackage).distinct())
        .isNotEmpty()
        .allMatch(each -> each.isAnnotatedWith(NullMarked.class));
  }

  private static String[] packages(int from, int to) {
    return MODULES.subList(from, to).stream()
        .map(module -> "dev.kindred." + module + "..")
        .toArray(String[]::new);
  }
}
