package dev.lariat;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.lariat.base.Internal;
import java.io.File;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** From the bottom up. Above them all stands the public package itself. */
  private static final List<String> LAYERS =
      List.of("base", "engine", "objective", "data", "solve", "app");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("/test/"))
          .importPackages("dev.lariat")
          .that(
              resideInAnyPackage(
                  Stream.concat(Stream.of("dev.lariat"), below(LAYERS)).toArray(String[]::new)));

  private static Stream<String> below(List<String> layers) {
    return layers.stream().map(layer -> "dev.lariat." + layer + "..");
  }

  @Test
  void eachLayerUsesOnlyThoseBelowIt() {
    for (int k = 0; k < LAYERS.size(); k++) {
      Stream<String> above = below(LAYERS.subList(k + 1, LAYERS.size()));
      noClasses()
          .that()
          .resideInAPackage("dev.lariat." + LAYERS.get(k) + "..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(Stream.concat(above, Stream.of("dev.lariat")).toArray(String[]::new))
          .check(CLASSES);
    }
  }

  @Test
  void everyPackageOfTheModuleLiesInALayer() {
    assertThat(new File("src/main/java/dev/lariat").list((in, name) -> !name.contains(".")))
        .containsExactlyInAnyOrderElementsOf(LAYERS);
  }

  @Test
  void whatTheSolversShareKnowsNoneOfThem() {
    noClasses()
        .that()
        .resideInAPackage("dev.lariat.solve.common..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.lariat.solve", "..workingset..", "..reference..", "..svm..")
        .check(CLASSES);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("dev.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void noTwoInternalClassesShareAName() {
    assertThat(
            CLASSES.stream()
                .filter(type -> type.isTopLevelClass() && !type.getName().endsWith("package-info"))
                .filter(type -> !type.getPackageName().equals("dev.lariat"))
                .map(JavaClass::getSimpleName))
        .doesNotHaveDuplicates();
  }

  @Test
  void everySubPackageIsMarkedInternal() {
    assertThat(CLASSES.getPackage("dev.lariat").getSubpackagesInTree())
        .isNotEmpty()
        .filteredOn(inner -> LAYERS.contains(inner.getName().split("\\.", -1)[2]))
        .filteredOn(inner -> !inner.isAnnotatedWith(Internal.class))
        .extracting(JavaPackage::getName)
        .isEmpty();
  }

  @Test
  void noBytesAreReadByJavaDeserialisation() {
    noClasses().should().callConstructor(ObjectInputStream.class, InputStream.class).check(CLASSES);
  }
}
