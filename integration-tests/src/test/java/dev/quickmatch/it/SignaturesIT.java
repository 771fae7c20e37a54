package dev.quickmatch.it;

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

    @Test
    void everyPublicMemberOfTheApiIsSparksToo() throws Exception {
        List<Path> classPath = new ArrayList<>(ourClassPath(Spark.SCALA_2_13));
        classPath.addAll(List.of(Spark.SCALA_2_13.programsJar(), Spark.SCALA_2_13.jar("scala-reflect")));
        Command lister = Command.of(Path.of(System.getProperty("java.home"), "bin", "java"), "-Xmx512m")
                .with("-XX:TieredStopAtLevel=1", "-cp", ClassPaths.join(classPath), ScalaApi.LISTER)
                .with(publicClassesOf("engine").toArray())
                .with(publicClassesOf("rdd-core").toArray());
        List<ScalaApi.Entry> ours = ScalaApi.list(lister).stream()
                .filter(entry -> !isOursByDesign(load(entry.owner()), entry.member()))
                .toList();

        assertThat(ours).hasSizeGreaterThan(1000);
        try (URLClassLoader withSql = Spark.LIBRARIES.newClassLoader()) {
            assertThat(lackingIn(withSql, ours, SignaturesIT.class.getClassLoader()))
                    .as("What only our API has")
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SCALA_2_13", "SCALA_2_12"})
    void nothingThatScalaCanCallIsMissing(Spark version) throws Exception {
        try (URLClassLoader ours = ClassPaths.isolated(ourClassPath(version));
                URLClassLoader theirs = version.newClassLoader()) {
            assertThat(lackingIn(ours, ScalaApi.of(version), theirs))
                    .as("What the API lacks")
                    .isEmpty();
        }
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

    /** Those members of one API, and those of its classes, that the other does not have. */
    private static List<String> lackingIn(ClassLoader other, List<ScalaApi.Entry> entries, ClassLoader origin)
            throws ClassNotFoundException {
        List<String> lacking = new ArrayList<>();
        for (String name :
                entries.stream().map(ScalaApi.Entry::owner).distinct().toList()) {
            if (other.getResource(name.replace('.', '/') + ".class") == null) {
                lacking.add(name);
                continue;
            }
            Class<?> type = Class.forName(name, false, other);
            assertThat(type.isInterface())
                    .as("%s is an interface", name)
                    .isEqualTo(Class.forName(name, false, origin).isInterface());
            List<Member> members = linkableIn(type);
            entries.stream()
                    .filter(entry -> entry.owner().equals(name) && !members.contains(entry.member()))
                    .forEach(entry -> lacking.add(entry.toString()));
        }
        return lacking;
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
    private static List<Path> ourClassPath(Spark version) throws IOException {
        List<Path> entries = new ArrayList<>(
                ClassPaths.split(Files.readString(Checkout.ROOT.resolve("launcher/target/classpath.txt"))));
        if (version == Spark.SCALA_2_12) {
            entries.removeIf(jar -> jar.getFileName().toString().matches(".*(rdd-core|scala-library).*"));
            entries.add(Checkout.ROOT.resolve("rdd-core-2.12/target/classes"));
            entries.add(version.jar("scala-library"));
        }
        return entries;
    }

    /**
     * A member that names a type of the engine is a bridge. One with a {@code DummyImplicit} is the form that Scala
     * source sees, where Spark's own would make a Java lambda ambiguous. The fields of {@code StatCounter} are a
     * stored format, and Scala gives them setters.
     */
    private static boolean isOursByDesign(Class<?> type, Member member) {
        return member.descriptor().matches(".*L(dev/quickmatch/|scala/DummyImplicit;).*")
                || Member.annotatedIn(type, Internal.class).contains(member)
                || (type.getSimpleName().equals("StatCounter") && member.name().endsWith("_$eq"))
                || isOfSpark1(type, member);
    }

    private static boolean isOfSpark1(Class<?> type, Member member) {
        if (type.getSimpleName().endsWith("SparkContext")) {
            return Set.of("accumulable", "accumulableCollection", "accumulator", "doubleAccumulator", "intAccumulator")
                    .contains(member.name());
        }
        return member.name().equals("persist") && member.descriptor().startsWith("()");
    }

    static Stream<String> sparksClasses() {
        return Stream.concat(SparkApi.MAIN_CLASSES.stream(), SparkApi.OTHER_CLASSES.stream());
    }

    private static List<String> publicClassesOf(String module) throws IOException {
        Path classes = Checkout.ROOT.resolve(module + "/target/classes");
        try (Stream<Path> files = Files.walk(classes.resolve("org"))) {
            return files.map(file -> classes.relativize(file).toString())
                    .filter(file -> file.endsWith(".class") && !file.endsWith("package-info.class"))
                    .map(file -> file.replace(".class", "").replace(File.separatorChar, '.'))
                    .filter(name -> !name.matches(".*\\$(\\$.*|\\d+)?"))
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
