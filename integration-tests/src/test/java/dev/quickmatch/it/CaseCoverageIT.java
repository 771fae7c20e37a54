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

/** The cases that {@link DifferentialIT} runs leave out no method. */
class CaseCoverageIT {
    @Test
    void everyMethodOfTheMainClassesHasACase() throws Exception {
        List<MethodReference> calls = callsOfTheCases();
        List<String> uncalled = new ArrayList<>();

        try (URLClassLoader spark = Spark.newClassLoader()) {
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

    private static boolean isCalled(Class<?> type, Member member, List<MethodReference> calls)
            throws ClassNotFoundException {
        for (MethodReference call : calls) {
            if (call.name().equals(member.name())
                    && call.descriptor().equals(member.descriptor())
                    && call.owner().startsWith("org.apache.spark.")
                    && type.isAssignableFrom(Class.forName(call.owner(), false, type.getClassLoader()))) {
                return true;
            }
        }
        return false;
    }

    private static List<MethodReference> callsOfTheCases() throws IOException {
        List<MethodReference> calls = new ArrayList<>();
        try (JarFile jar = new JarFile(Spark.PROGRAMS_JAR.toFile())) {
            for (JarEntry entry : Collections.list(jar.entries())) {
                if (entry.getName().endsWith(".class")
                        && !entry.getName().matches("differential/(random|kinds|formats)/.*")) {
                    try (InputStream in = jar.getInputStream(entry)) {
                        calls.addAll(MethodReference.readAll(in));
                    }
                }
            }
        }
        return calls;
    }
}
