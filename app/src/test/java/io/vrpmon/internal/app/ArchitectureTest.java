package io.vrpmon.internal.app;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String KERNELS = "io.vrpmon.internal.kernels..";
  private static final String MODEL = "io.vrpmon.internal.model..";
  private static final String API = "io.vrpmon.internal.api..";
  private static final String REPLAY = "io.vrpmon.internal.replay..";
  static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(
              location -> !location.contains("-tests.jar") && !location.contains("/test/"))
          .importPackages("io.vrpmon");

  @Test
  void modulesDependOnlyAlongTheArrows() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("kernels")
        .definedBy(KERNELS)
        .layer("model")
        .definedBy(MODEL)
        .layer("schemas")
        .definedBy("io.vrpmon.schemas..")
        .layer("page")
        .definedBy("io.vrpmon.internal.page..")
        .layer("streams")
        .definedBy("io.vrpmon.internal.streams..")
        .layer("replay")
        .definedBy(REPLAY)
        .layer("api")
        .definedBy("io.vrpmon", API)
        .layer("sandbox")
        .definedBy("io.vrpmon.internal.sandbox..")
        .layer("app")
        .definedBy("io.vrpmon.internal.app..")
        .whereLayer("kernels")
        .mayNotAccessAnyLayer()
        .whereLayer("sandbox")
        .mayNotAccessAnyLayer()
        .whereLayer("schemas")
        .mayNotAccessAnyLayer()
        .whereLayer("page")
        .mayNotAccessAnyLayer()
        .whereLayer("model")
        .mayOnlyAccessLayers("kernels")
        .whereLayer("streams")
        .mayOnlyAccessLayers("model", "schemas", "page")
        .whereLayer("replay")
        .mayOnlyAccessLayers("model", "kernels", "page")
        .whereLayer("api")
        .mayOnlyAccessLayers("replay", "model", "kernels")
        .check(PRODUCT);
  }

  @Test
  void theModelsGroupsDependOnlyAlongTheArrows() {
    String model = "io.vrpmon.internal.model.";
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("core")
        .definedBy(model + "core..")
        .layer("market")
        .definedBy(model + "market..")
        .layer("inference")
        .definedBy(model + "inference..")
        .layer("monitor")
        .definedBy(model + "monitor..")
        .whereLayer("core")
        .mayNotAccessAnyLayer()
        .whereLayer("market")
        .mayOnlyAccessLayers("core")
        .whereLayer("inference")
        .mayOnlyAccessLayers("core", "market")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAPackage(model + "inference..")
        .should()
        .dependOnClassesThat(
            resideInAPackage(model + "market..")
                .and(resideOutsideOfPackage(model + "market.journal")))
        .check(PRODUCT);
  }

  @Test
  void theMathematicsAndTheFileToolsKnowNothingOfKafka() {
    noClasses()
        .that()
        .resideInAnyPackage(KERNELS, MODEL, REPLAY, API, "io.vrpmon")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "org.apache.avro..")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAPackage(KERNELS)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("java.time..")
        .check(PRODUCT);
  }

  @Test
  void theModelReadsNoFileClockZoneOrLocale() {
    noClasses()
        .that()
        .resideInAPackage(MODEL)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.nio.file..", "java.net..")
        .orShould()
        .callMethod(Instant.class, "now")
        .orShould()
        .callMethod(LocalDate.class, "now")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(ZoneId.class, "systemDefault")
        .orShould()
        .callMethod(Locale.class, "getDefault")
        .check(PRODUCT);
  }

  @Test
  void aFamilyIsKnownOnlyToTheCatalog() {
    slices()
        .matching("io.vrpmon.internal.model.inference.families.(*)..")
        .should()
        .notDependOnEachOther()
        .check(PRODUCT);
    noClasses()
        .that()
        .resideOutsideOfPackage("..families..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..families.*")
        .check(PRODUCT);
  }
}
