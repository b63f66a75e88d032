package dev.framewire.server;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Imports point down the layers only. */
class LayersTest {
  private static final String ROOT = "dev.framewire.server";

  /** From the top. */
  private static final List<List<String>> LAYERS =
      List.of(
          List.of("grpc", "http"),
          List.of("wire", "access"),
          List.of("source"),
          List.of("engine"),
          List.of("render"),
          List.of("importer"),
          List.of("transfer"),
          List.of("scene", "codec", "asset"),
          List.of("gl"),
          List.of("base"));

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(ROOT);

  private static String[] packages(Stream<String> names) {
    return names.map(name -> ROOT + "." + name + "..").toArray(String[]::new);
  }

  @Test
  void everyPackageHasALayer() {
    assertThat(CLASSES.getPackage(ROOT).getSubpackages())
        .extracting(found -> found.getRelativeName())
        .isSubsetOf(LAYERS.stream().flatMap(List::stream).toList());
  }

  @Test
  void noLayerKnowsOneAboveOrBesideIt() {
    List<String> seen = new ArrayList<>();
    for (List<String> layer : LAYERS) {
      seen.addAll(layer);
      for (String name : layer) {
        noClasses()
            .that()
            .resideInAnyPackage(packages(Stream.of(name)))
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(packages(seen.stream().filter(other -> !other.equals(name))))
            .orShould()
            .dependOnClassesThat()
            .resideInAPackage(ROOT)
            .allowEmptyShould(true)
            .check(CLASSES);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "grpc http access importer scene codec asset, dev.framewire.server.gl..",
    "transfer, dev.framewire.server.scene..",
    "engine render importer transfer scene codec asset gl base, com.google.protobuf.. dev.framewire.v1.. io.grpc.. io.netty..",
    "wire, io.grpc.. io.netty..",
    "render, java.net..",
  })
  void aPackageKnowsNothingOfWhatIsNotItsJob(String names, String strangers) {
    noClasses()
        .that()
        .resideInAnyPackage(packages(Stream.of(names.split(" "))))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(strangers.split(" "))
        .check(CLASSES);
  }

  @Test
  void packagesHaveNoCycle() {
    slices().matching(ROOT + ".(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void noTwoTypesShareAName() {
    assertThat(
            CLASSES.stream()
                .filter(type -> type.isTopLevelClass())
                .map(type -> type.getSimpleName())
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }

  @Test
  void onlyGlCallsTheDriver() {
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT + ".gl..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.lwjgl.egl..", "org.lwjgl.opengl..", "org.lwjgl.opengles..")
        .check(CLASSES);
  }
}
