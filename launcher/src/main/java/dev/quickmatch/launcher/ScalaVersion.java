package dev.quickmatch.launcher;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.PackageKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Enumeration;
import java.util.List;
import java.util.Optional;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;

/** Chooses the Scala that a job runs on, from the marks that Scala's compilers leave in class files. */
final class ScalaVersion {
    static final String DEFAULT = "2.13";
    private static final String OLDER = "2.12";
    private static final String UNSUPPORTED = "2.11 or older";

    /** The attribute {@code ScalaSig} is three bytes long, and begins with the version of Scala's signatures. */
    private static final String SIGNATURE_5_0 = "\0\0\0\3\5\0\0";

    private static final int JAVA_8 = 52;

    private ScalaVersion() {}

    /**
     * The setting decides, or else the main class, or else the first Scala class of the jars, or else the name of a
     * package. Only a main class is refused for its age, since a Java job may bundle old classes that it never uses.
     *
     * @param jars the application's first. What is no readable jar is left for a later step to report.
     */
    static String of(Settings settings, List<Path> jars, Optional<String> mainClass) {
        Optional<String> given = settings.find(Keys.SCALA_VERSION);
        if (given.isPresent()) {
            return given.get();
        }
        String ofLibrary = null;
        String main = mainClass.orElse(null);
        for (Path path : jars) {
            try (JarFile jar = new JarFile(path.toFile(), false)) {
                main = main != null ? main : mainClassOf(jar);
                String ofMain = main == null ? null : compilerOf(jar, main.replace('.', '/'));
                if (UNSUPPORTED.equals(ofMain)) {
                    throw new UsageException(main + " in " + path.getFileName() + " was compiled with Scala "
                            + UNSUPPORTED + ", and Quickmatch runs Scala 2.12, 2.13 and 3. Build it again with one of"
                            + " those, against Spark 3 or 4.");
                } else if (ofMain != null) {
                    return ofMain;
                }
                ofLibrary = ofLibrary != null ? ofLibrary : firstCompilerIn(jar);
            } catch (IOException e) {
                // The driver's JVM says what is wrong with it.
            }
        }
        if (ofLibrary != null) {
            return ofLibrary.equals(OLDER) ? OLDER : DEFAULT;
        }
        return String.join(",", settings.get(PackageKeys.PACKAGES)).contains("_" + OLDER + ":") ? OLDER : DEFAULT;
    }

    private static @Nullable String mainClassOf(JarFile jar) throws IOException {
        Manifest manifest = jar.getManifest();
        String name = manifest == null ? null : manifest.getMainAttributes().getValue(Attributes.Name.MAIN_CLASS);
        return name == null ? null : name.strip();
    }

    /** Looks at the first top-level object, but not in a bundled copy of Scala or Spark, which is never loaded. */
    private static @Nullable String firstCompilerIn(JarFile jar) throws IOException {
        for (Enumeration<JarEntry> entries = jar.entries(); entries.hasMoreElements(); ) {
            String name = entries.nextElement().getName();
            if (name.endsWith("$.class") && !name.startsWith("scala/") && !name.startsWith("org/apache/spark/")) {
                String version = compilerOf(jar, name.substring(0, name.length() - "$.class".length()));
                if (version != null) {
                    return version;
                }
            }
        }
        return null;
    }

    /** Null unless the jar has this top-level class, and Scala compiled it. Scala 3 counts as 2.13, whose library it uses. */
    private static @Nullable String compilerOf(JarFile jar, String className) throws IOException {
        String classFile = read(jar, className);
        if (classFile.contains(constant("TASTY"))) {
            return DEFAULT;
        } else if (!classFile.contains(constant("ScalaSig"))) {
            return null;
        } else if (!classFile.contains(SIGNATURE_5_0)) {
            return DEFAULT;
        }
        boolean inlineInfo = (classFile + read(jar, className + "$")).contains(constant("ScalaInlineInfo"));
        return inlineInfo && classFile.charAt(7) >= JAVA_8 ? OLDER : UNSUPPORTED;
    }

    /** A short text as a class file's constant pool holds it. */
    private static String constant(String text) {
        return "\1\0" + (char) text.length() + text;
    }

    /** A character for each byte, and none if there is no such class. */
    private static String read(JarFile jar, String className) throws IOException {
        JarEntry entry = jar.getJarEntry(className + ".class");
        if (entry == null) {
            return "";
        }
        try (InputStream in = jar.getInputStream(entry)) {
            return new String(in.readAllBytes(), ISO_8859_1);
        }
    }
}
