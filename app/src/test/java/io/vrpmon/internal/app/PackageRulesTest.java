package io.vrpmon.internal.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.methods;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static io.vrpmon.internal.app.ArchitectureTest.PRODUCT;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The rules on packages and names that hold in every module. */
class PackageRulesTest {
  /** The aim is 15; this is where a package must be split. */
  private static final int MAX_CLASSES = 18;

  /** The public packages mirror internal types under the same names, and Avro generates one. */
  private static Stream<JavaClass> internalClasses() {
    return PRODUCT.stream()
        .filter(JavaClass::isTopLevelClass)
        .filter(type -> type.getPackageName().startsWith("io.vrpmon.internal"))
        .filter(type -> !type.getSimpleName().equals("package-info"));
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("io.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void noPackageIsCrowded() {
    Map<String, Long> sizes =
        internalClasses()
            .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting()));
    assertThat(sizes).hasSizeGreaterThan(40);
    assertThat(sizes.entrySet()).noneMatch(size -> size.getValue() > MAX_CLASSES);
  }

  @Test
  void noTwoClassesShareAName() {
    Map<String, List<String>> packages =
        internalClasses()
            .collect(
                Collectors.groupingBy(
                    JavaClass::getSimpleName,
                    Collectors.mapping(JavaClass::getPackageName, Collectors.toList())));
    assertThat(packages.entrySet()).noneMatch(name -> name.getValue().size() > 1);
  }

  @Test
  void whatAUsersFamilyImplementsShowsNoInternalType() {
    methods()
        .that()
        .areDeclaredInClassesThat()
        .resideInAPackage("io.vrpmon.spi")
        .should(
            com.tngtech.archunit.lang.ArchCondition.from(
                com.tngtech.archunit.base.DescribedPredicate.describe(
                    "name no internal type",
                    method ->
                        method.getAllInvolvedRawTypes().stream()
                            .noneMatch(type -> type.getPackageName().contains(".internal")))))
        .check(PRODUCT);
  }

  /**
   * ArchUnit does not see strings, so this reads the sources. Help may mention a model, but no code
   * outside the families may hold the bare name of a model, a family or a family's own filter.
   */
  @Test
  void noSharedCodeNamesAFamily() throws IOException {
    Set<String> names = new TreeSet<>();
    for (ModelDefinition model : ModelCatalog.all()) {
      names.addAll(List.of(model.name(), model.family()));
      model.filters().forEach(filter -> names.add(filter.kind()));
    }
    // These are shared filters, or words with other meanings.
    names.removeAll(List.of("particle", "practical", "bootstrap", "returns", "options"));
    Pattern literal = Pattern.compile("\"(" + String.join("|", names) + ")(:[a-z-]+)?\"");
    List<String> found = new ArrayList<>();
    for (JavaClass type : internalClasses().toList()) {
      if (!type.getPackageName().contains(".families.")) {
        literal
            .matcher(Files.readString(sourceOf(type)))
            .results()
            .forEach(match -> found.add(type.getSimpleName() + " " + match.group()));
      }
    }
    assertThat(found).isEmpty();
  }

  private static Path sourceOf(JavaClass type) throws IOException {
    String file = "src/main/java/" + type.getName().replace('.', '/') + ".java";
    try (Stream<Path> modules = Files.list(Prerequisites.root())) {
      return modules
          .map(module -> module.resolve(file))
          .filter(Files::exists)
          .findAny()
          .orElseThrow();
    }
  }
}
