package dev.quickmatch.it;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.base.Internal;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The API has Spark's members under Spark's descriptors, so a jar that was compiled against either links to both. */
class SignaturesIT {
    /** With the members in {@link #isOfSpark1}, what Spark had once and we keep. */
    private static final Set<String> CLASSES_OF_SPARK_1 = Set.of(
            "org.apache.spark.Accumulable",
            "org.apache.spark.AccumulableParam",
            "org.apache.spark.Accumulator",
            "org.apache.spark.AccumulatorParam");

    private static URLClassLoader spark;

    @BeforeAll
    static void openSpark() throws IOException {
        spark = Spark.JAVA.newClassLoader();
    }

    @AfterAll
    static void closeSpark() throws IOException {
        spark.close();
    }

    @ParameterizedTest
    @MethodSource("sparksClasses")
    void nothingThatJavaCanCallIsMissing(String name) throws ClassNotFoundException {
        Class<?> theirs = Class.forName(name, false, spark);
        List<Member> ours = linkableIn(load(name));

        assertThat(Member.allOf(theirs).stream()
                        .filter(member -> SparkApi.includes(theirs, member) && !ours.contains(member)))
                .as("What %s lacks", name)
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource("ourClasses")
    void everyPublicMemberOfTheApiIsSparksToo(String name) throws ClassNotFoundException {
        Class<?> ours = load(name);
        Class<?> theirs = Class.forName(name, false, spark);
        List<Member> sparks = Member.allOf(theirs);
        List<Member> internal = Member.annotatedIn(ours, Internal.class);

        assertThat(ours.isInterface()).as("%s is an interface", name).isEqualTo(theirs.isInterface());
        assertThat(Member.allOf(ours).stream()
                        .filter(member -> !sparks.contains(member)
                                && !internal.contains(member)
                                && !namesEngineType(member)
                                && !isOfSpark1(ours, member)))
                .as("What only our %s has", name)
                .isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"SCALA_2_13", "SCALA_2_12"})
    void nothingThatScalaCanCallIsMissing(Spark version) throws Exception {
        List<String> missing = new ArrayList<>();

        try (URLClassLoader ours = ourApiFor(version);
                URLClassLoader theirs = version.newClassLoader()) {
            for (var type : ScalaApi.of(version).stream()
                    .collect(groupingBy(ScalaApi.Entry::owner))
                    .entrySet()) {
                missing.addAll(lacking(Class.forName(type.getKey(), false, theirs), type.getValue(), ours));
            }
        }

        assertThat(missing.stream().sorted()).as("What the API lacks").isEmpty();
    }

    @Test
    void whatTheManualLeavesOutIsSparks() throws IOException {
        List<ScalaApi.Entry> entries = new ArrayList<>(ScalaApi.inFull(Spark.SCALA_2_13));
        entries.addAll(ScalaApi.inFull(Spark.SCALA_2_12));

        assertThat(ScalaApi.omissions())
                .isNotEmpty()
                .allSatisfy(omission -> assertThat(entries.stream()
                                .filter(entry -> entry.isOf(omission.type()))
                                .map(ScalaApi.Entry::sourceName))
                        .containsAll(omission.names()));
    }

    private static List<String> lacking(Class<?> theirs, List<ScalaApi.Entry> entries, ClassLoader api) {
        Class<?> ours;
        try {
            ours = Class.forName(theirs.getName(), false, api);
        } catch (ClassNotFoundException e) {
            return List.of(theirs.getName());
        }
        assertThat(ours.isInterface()).as("%s is an interface", ours).isEqualTo(theirs.isInterface());
        List<Member> members = linkableIn(ours);
        return entries.stream()
                .filter(entry -> !members.contains(entry.member()))
                .map(ScalaApi.Entry::toString)
                .toList();
    }

    private static List<Member> linkableIn(Class<?> type) {
        List<Member> members = new ArrayList<>(Member.allOf(type));
        // Reflection omits these for an interface, but the linker finds them.
        Member.allOf(Object.class).stream()
                .filter(member -> !member.name().equals("<init>"))
                .forEach(members::add);
        return members;
    }

    /** The launcher's class path, with the API and the Scala library of that version. */
    private static URLClassLoader ourApiFor(Spark version) throws IOException {
        List<Path> entries = new ArrayList<>(
                ClassPaths.split(Files.readString(Checkout.ROOT.resolve("launcher/target/classpath.txt"))));
        if (version == Spark.SCALA_2_12) {
            entries.removeIf(jar -> jar.getFileName().toString().matches(".*(rdd-core|scala-library).*"));
            entries.add(Checkout.ROOT.resolve("rdd-core-2.12/target/classes"));
            entries.add(version.jar("scala-library"));
        }
        return ClassPaths.isolated(entries);
    }

    /** Such as the bridge to a method of an interface of the engine. */
    private static boolean namesEngineType(Member member) {
        return member.descriptor().contains("Ldev/quickmatch/");
    }

    private static boolean isOfSpark1(Class<?> type, Member member) {
        if (type.getSimpleName().equals("JavaSparkContext")) {
            return Set.of("accumulable", "accumulator", "doubleAccumulator", "intAccumulator")
                    .contains(member.name());
        }
        return member.name().equals("persist") && member.descriptor().startsWith("()");
    }

    static Stream<String> sparksClasses() {
        return Stream.concat(SparkApi.MAIN_CLASSES.stream(), SparkApi.OTHER_CLASSES.stream());
    }

    static Stream<String> ourClasses() throws IOException {
        return Stream.concat(publicClassesOf("engine").stream(), publicClassesOf("rdd-core").stream());
    }

    private static List<String> publicClassesOf(String module) throws IOException {
        Path classes = Checkout.ROOT.resolve(module + "/target/classes");
        try (Stream<Path> files = Files.walk(classes.resolve("org"))) {
            return files.map(file -> classes.relativize(file).toString())
                    .filter(file -> file.endsWith(".class") && !file.endsWith("package-info.class"))
                    .map(file -> file.replace(".class", "").replace(File.separatorChar, '.'))
                    .filter(name -> !CLASSES_OF_SPARK_1.contains(name.replaceFirst("\\$.*", "")))
                    .filter(name -> Modifier.isPublic(load(name).getModifiers()))
                    .filter(name -> !load(name).isAnnotationPresent(Internal.class))
                    .sorted()
                    .toList();
        }
    }

    private static Class<?> load(String name) {
        try {
            return Class.forName(name, false, SignaturesIT.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new AssertionError("The API lacks " + name, e);
        }
    }
}
