package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The cases that {@link DifferentialIT} runs leave out no method. */
class CaseCoverageIT {
    @Test
    void everyMethodOfTheMainClassesHasACase() throws Exception {
        List<MethodReference> calls = callsOfTheCases(Spark.JAVA);
        List<String> uncalled = new ArrayList<>();

        try (URLClassLoader spark = Spark.JAVA.newClassLoader()) {
            for (String name : SparkApi.MAIN_CLASSES) {
                Class<?> type = Class.forName(name, false, spark);
                for (Member member : Member.declaredBy(type)) {
                    if (SparkApi.includes(type, member) && !isCalled(type, member, calls)) {
                        uncalled.add(type.getSimpleName() + ": " + member);
                    }
                }
            }
        }

        assertThat(uncalled).as("The methods without a case").isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"SCALA_2_13", "SCALA_2_12"})
    void everyMethodOfTheScalaApiHasACase(Spark spark) throws Exception {
        List<MethodReference> calls = callsOfTheCases(spark);
        List<ScalaApi.Entry> uncalled = new ArrayList<>();

        try (URLClassLoader loader = spark.newClassLoader()) {
            for (ScalaApi.Entry entry : ScalaApi.of(spark)) {
                if (entry.needsCase()
                        && !isCalled(Class.forName(entry.owner(), false, loader), entry.member(), calls)) {
                    uncalled.add(entry);
                }
            }
        }

        assertThat(uncalled).as("The methods without a case").isEmpty();
    }

    private static boolean isCalled(Class<?> type, Member member, List<MethodReference> calls)
            throws ClassNotFoundException {
        for (MethodReference call : calls) {
            if (call.name().equals(member.name())
                    && call.descriptor().equals(member.descriptor())
                    && call.owner().matches("(org\\.apache\\.spark|differential)\\..*")
                    && type.isAssignableFrom(Class.forName(call.owner(), false, type.getClassLoader()))) {
                return true;
            }
        }
        return false;
    }

    private static List<MethodReference> callsOfTheCases(Spark spark) throws IOException {
        List<MethodReference> calls = new ArrayList<>();
        try (JarFile jar = new JarFile(spark.programsJar().toFile())) {
            for (JarEntry entry : Collections.list(jar.entries())) {
                if (entry.getName().endsWith(".class") && !entry.getName().matches(".*/(random|kinds|formats)/.*")) {
                    try (InputStream in = jar.getInputStream(entry)) {
                        calls.addAll(MethodReference.readAll(in));
                    }
                }
            }
        }
        return calls;
    }
}
