package dev.quickmatch.it;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.quickmatch.driver.application.Driver;
import dev.quickmatch.driver.coordination.AsyncAction;
import dev.quickmatch.driver.operations.Joins;
import dev.quickmatch.driver.operations.OptionalType;
import dev.quickmatch.plan.Op;
import dev.quickmatch.shuffle.KeyOrder;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Which way the modules and the API depend on each other. The engine's {@code LayersTest} orders its own packages. */
class ModuleLayersIT {
    /** Each module, with those whose classes it may use. */
    private static final Map<String, Set<String>> USES = Map.of(
            "engine", Set.of(),
            "rdd-core", Set.of("engine"),
            "yarn-am", Set.of("engine"),
            "yarn-client", Set.of("engine", "yarn-am"),
            "standalone", Set.of("engine"),
            "launcher", Set.of("engine", "rdd-core", "yarn-am", "yarn-client", "standalone"),
            "python", Set.of("engine", "rdd-core"),
            "packages", Set.of("engine", "launcher"),
            "shell", Set.of("engine", "rdd-core"),
            "scala-shell", Set.of("engine", "rdd-core", "shell"));

    private static final String JAVA_API = "org.apache.spark.api.java";

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .importPaths(USES.keySet().stream()
                    .map(module -> Checkout.ROOT.resolve(module + "/target/classes"))
                    .toList());

    @Test
    void aModuleUsesOnlyThoseBelowIt() {
        USES.forEach((module, allowed) -> noClasses()
                .that(describe("are in " + module, type -> moduleOf(type).equals(module)))
                .should()
                .dependOnClassesThat(describe(
                        "are in a module other than " + allowed,
                        type -> !moduleOf(type).isEmpty()
                                && !moduleOf(type).equals(module)
                                && !allowed.contains(moduleOf(type))))
                .check(CLASSES));
    }

    /** Spark's signatures tie the API's packages together, as {@code RDD.context} and {@code SparkContext.textFile} do. */
    @Test
    void noCycleCrossesAPackageOutsideTheApi() {
        slices().matching("dev.quickmatch.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void onlyTheApiHoldsTheDriver() {
        noClasses()
                .that()
                .resideInAPackage("dev.quickmatch..")
                .and()
                .resideOutsideOfPackage("dev.quickmatch.python")
                .and()
                .doNotBelongToAnyOf(Driver.class)
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Driver.class)
                .check(CLASSES);
    }

    /** Beyond the small types in which they describe an operation, the Java classes reach the engine through the RDD. */
    @Test
    void theJavaClassesLeaveTheEngineToTheRdd() {
        noClasses()
                .that()
                .resideInAPackage(JAVA_API)
                .should()
                .dependOnClassesThat(resideInAnyPackage(
                                "dev.quickmatch.driver..",
                                "dev.quickmatch.plan..",
                                "dev.quickmatch.io..",
                                "dev.quickmatch.shuffle..")
                        .and(DescribedPredicate.not(JavaClass.Predicates.belongToAnyOf(
                                Op.class, KeyOrder.class, Joins.Outer.class, OptionalType.class, AsyncAction.class))))
                .check(CLASSES);
    }

    @Test
    void theRestOfTheApiCallsTheJavaClassesOnlyToWrapAnRdd() {
        assertThat(CLASSES.stream()
                        .filter(type -> !type.getPackageName().equals(JAVA_API)
                                && moduleOf(type).equals("rdd-core")
                                // Spark's JdbcRDD.create takes a JavaSparkContext.
                                && !type.getName().equals("org.apache.spark.rdd.JdbcRDD$"))
                        .flatMap(type -> type.getAccessesFromSelf().stream())
                        .filter(access ->
                                access.getTargetOwner().getPackageName().equals(JAVA_API))
                        .map(access -> access.getOrigin().getFullName()))
                .containsOnly("org.apache.spark.rdd.RDD.toJavaRDD()");
    }

    /** Empty for a class of the JDK or of a library. */
    private static String moduleOf(JavaClass type) {
        String source = type.getSource().map(found -> found.getUri().getPath()).orElse(null);
        return USES.keySet().stream()
                .filter(module -> source != null && source.contains("/" + module + "/target/classes/"))
                .findFirst()
                .orElse("");
    }
}
