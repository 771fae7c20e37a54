package dev.quickmatch;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LayersTest {
    /** From the top. A package may use only the rows below its own. */
    private static final List<List<String>> ROWS = List.of(
            List.of("operations"),
            List.of("driver"),
            List.of("executor", "scheduler", "ui"),
            List.of("history"),
            List.of("pipeline"),
            List.of("protocol"),
            List.of("plan", "security", "events"),
            List.of("shuffle", "storage", "io"),
            List.of("codec", "memory", "net"),
            List.of("config"),
            List.of("base"));

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.quickmatch", "org.apache.spark");

    @Test
    void aPackageUsesOnlyTheRowsBelowIt() {
        List<String> reached = new ArrayList<>();
        for (List<String> row : ROWS) {
            reached.addAll(row);
            for (String name : row) {
                String[] forbidden = reached.stream()
                        .filter(other -> !other.equals(name))
                        .map(other -> "dev.quickmatch." + other)
                        .toArray(String[]::new);
                noClasses()
                        .that()
                        .resideInAPackage("dev.quickmatch." + name)
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage(forbidden)
                        .check(CLASSES);
            }
        }
        assertThat(CLASSES.getPackage("dev.quickmatch").getSubpackages())
                .map(found -> found.getRelativeName())
                .containsExactlyInAnyOrderElementsOf(reached);
    }

    @Test
    void theEngineUsesOnlyTheLeavesOfTheApi() {
        noClasses()
                .that()
                .resideInAPackage("dev.quickmatch..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.spark.api.java", "org.apache.spark.rdd")
                .orShould()
                .dependOnClassesThat()
                .haveFullyQualifiedName("org.apache.spark.SparkContext")
                .check(CLASSES);
    }

    @Test
    void theEngineKnowsNothingOfYarn() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.hadoop.yarn..", "dev.quickmatch.yarn..")
                .check(CLASSES);
    }

    @Test
    void theSchedulerHasNoThreadSocketOrClock() {
        noClasses()
                .that()
                .resideInAPackage("dev.quickmatch.scheduler")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.util.concurrent..", "java.net..", "java.io..", "io.netty..", "org.slf4j..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Thread.class, System.class, java.time.Clock.class, java.time.Instant.class)
                .check(CLASSES);
    }
}
