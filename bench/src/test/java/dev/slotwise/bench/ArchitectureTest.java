package dev.slotwise.bench;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> MODULES =
      List.of("exec", "planner", "core", "jdbc", "cli", "bench");
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.slotwise");

  /** The module's place in the order, or -1 for a library's class. */
  private static int moduleOf(JavaClass type) {
    List<String> path = List.of(type.getPackageName().split("\\.", -1));
    if (path.size() < 2 || !path.subList(0, 2).equals(List.of("dev", "slotwise"))) {
      return -1;
    }
    return MODULES.indexOf(path.size() > 2 && MODULES.contains(path.get(2)) ? path.get(2) : "core");
  }

  @Test
  void aModuleDependsOnlyOnThoseBeforeIt() {
    for (String module : MODULES) {
      int place = MODULES.indexOf(module);
      noClasses()
          .that(DescribedPredicate.describe("are in " + module, type -> moduleOf(type) == place))
          .should()
          .dependOnClassesThat(
              DescribedPredicate.describe("are in a later module", type -> moduleOf(type) > place))
          .check(CLASSES);
    }
  }

  @Test
  void onlyThePlannerKnowsCalcite() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.slotwise.planner..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.calcite..")
        .check(CLASSES);
  }

  @Test
  void onlyTheBenchmarksKnowDuckDb() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.slotwise.bench..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.duckdb..")
        .check(CLASSES);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("dev.(**)").should().beFreeOfCycles().check(CLASSES);
  }
}
