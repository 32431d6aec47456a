package dev.lariat.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** The layers of this module. Those of core-solver are in its own {@code ArchitectureTest}. */
class FrontEndLayersTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("/test/"))
          .importPackages("dev.lariat");

  private static void refuse(String from, String... targets) {
    noClasses()
        .that()
        .resideInAPackage(from)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(targets)
        .check(CLASSES);
  }

  @Test
  void theSparkEngineKnowsNoMathematicsAndNoFrontEnd() {
    refuse(
        "dev.lariat.spark..",
        "dev.lariat.objective..",
        "dev.lariat.solve..",
        "dev.lariat.app..",
        "dev.lariat.cli..",
        "dev.lariat.ml..");
  }

  @Test
  void parquetIsOnlyAReader() {
    refuse(
        "dev.lariat.parquet..",
        "dev.lariat.solve..",
        "dev.lariat.app..",
        "dev.lariat.cli..",
        "dev.lariat.ml..");
  }

  @Test
  void theFrontEndsDoNotUseEachOther() {
    refuse("dev.lariat.ml..", "dev.lariat.cli..");
    refuse("dev.lariat.cli..", "dev.lariat.ml..");
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("dev.(**)").should().beFreeOfCycles().check(CLASSES);
  }
}
