package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.lang.invoke.MethodType;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Whatever the API offers, Spark offers under the same descriptor. So a jar that was compiled against it links. */
class SignaturesIT {
    @Test
    void everyPublicMemberOfTheApiIsSparksToo() throws Exception {
        List<String> names = apiClasses();
        assertThat(names).contains("org.apache.spark.api.java.JavaPairRDD");

        try (URLClassLoader spark = new URLClassLoader(sparkJars(), ClassLoader.getPlatformClassLoader())) {
            for (String name : names) {
                Class<?> ours = Class.forName(name, false, getClass().getClassLoader());
                if (Modifier.isPublic(ours.getModifiers())) {
                    Class<?> theirs = Class.forName(name, false, spark);

                    assertThat(ours.isInterface())
                            .as("%s is an interface", name)
                            .isEqualTo(theirs.isInterface());
                    assertThat(members(theirs)).as(name).containsAll(members(ours));
                }
            }
        }
    }

    private static List<String> members(Class<?> type) {
        Stream<String> methods = Arrays.stream(type.getMethods())
                .map(method -> (Modifier.isStatic(method.getModifiers()) ? "static " : "")
                        + method.getName()
                        + MethodType.methodType(method.getReturnType(), method.getParameterTypes())
                                .descriptorString());
        Stream<String> constructors = Arrays.stream(type.getConstructors())
                .map(constructor -> "new" + Arrays.toString(constructor.getParameterTypes()));
        return Stream.concat(methods, constructors).toList();
    }

    private static List<String> apiClasses() throws IOException {
        Path classes = Checkout.ROOT.resolve("rdd-core/target/classes");
        try (Stream<Path> files = Files.walk(classes.resolve("org"))) {
            return files.map(file -> classes.relativize(file).toString())
                    .filter(file -> file.endsWith(".class") && !file.endsWith("package-info.class"))
                    .map(file -> file.replace(".class", "").replace(File.separatorChar, '.'))
                    .toList();
        }
    }

    private static URL[] sparkJars() throws IOException {
        List<URL> jars = new ArrayList<>();
        for (String jar : Files.readString(Checkout.JOBS_JAR.resolveSibling("classpath.txt"))
                .split(File.pathSeparator, -1)) {
            jars.add(Path.of(jar).toUri().toURL());
        }
        return jars.toArray(URL[]::new);
    }
}
