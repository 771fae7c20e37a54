package dev.quickmatch;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.quickmatch.base.MonotonicClock;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The order of the engine's packages. {@code ModuleLayersIT} has that of the modules and the API. */
class LayersTest {
    /** From the top. A package may use only the rows below its own, so there can be no cycle. */
    private static final List<List<String>> ROWS = List.of(
            List.of("driver.application"),
            List.of("driver.operations"),
            List.of("driver.coordination"),
            List.of("driver.provider"),
            List.of("executor", "scheduler", "ui"),
            List.of("history"),
            List.of("pipeline"),
            List.of("protocol"),
            List.of("plan", "security", "events"),
            List.of("shuffle", "storage", "io"),
            List.of("codec.closure", "codec.key"),
            List.of("codec", "memory", "net"),
            List.of("config"),
            List.of("base"));

    private static final String ROOT = "dev.quickmatch.";
    private static final String FUNCTIONS = "org.apache.spark.api.java.function";

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.quickmatch", "org.apache.spark");

    @Test
    void aPackageUsesOnlyTheRowsBelowIt() {
        List<String> reached = new ArrayList<>();
        for (List<String> row : ROWS) {
            row.forEach(name -> reached.add(ROOT + name));
            for (String name : row) {
                String[] forbidden = reached.stream()
                        .filter(other -> !other.equals(ROOT + name))
                        .toArray(String[]::new);
                noClasses()
                        .that()
                        .resideInAPackage(ROOT + name)
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage(forbidden)
                        .check(CLASSES);
            }
        }
        reached.add(FUNCTIONS);
        classes().should().resideInAnyPackage(reached.toArray(String[]::new)).check(CLASSES);
    }

    @Test
    void theFunctionInterfacesAreLeaves() {
        noClasses()
                .that()
                .resideInAPackage(FUNCTIONS)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(ROOT + ".")
                .check(CLASSES);
    }

    /** The table of settings has YARN's keys and master URLs, so that every master knows them from misspelt ones. */
    @Test
    void onlyTheSettingsKnowOfYarn() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.hadoop.yarn..")
                .check(CLASSES);
        noClasses()
                .that()
                .resideOutsideOfPackage(ROOT + "config")
                .should()
                .dependOnClassesThat()
                .haveSimpleNameStartingWith("Yarn")
                .check(CLASSES);
    }

    @Test
    void theSchedulerHasNoThreadSocketOrClock() {
        noClasses()
                .that()
                .resideInAPackage(ROOT + "scheduler")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.util.concurrent..", "java.net..", "java.io..", "io.netty..", "org.slf4j..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(
                        Thread.class,
                        System.class,
                        java.time.Clock.class,
                        java.time.Instant.class,
                        MonotonicClock.class)
                .check(CLASSES);
    }
}
