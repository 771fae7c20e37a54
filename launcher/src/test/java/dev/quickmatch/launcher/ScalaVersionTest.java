package dev.quickmatch.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.objectweb.asm.Attribute;
import org.objectweb.asm.ByteVector;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

/** The class files here have only the marks that each compiler leaves on a top-level object. */
class ScalaVersionTest {
    private static final Attribute SIGNATURE_5_0 = mark("ScalaSig", 5, 0, 0);
    private static final Attribute INLINE_INFO = mark("ScalaInlineInfo", 1);

    @TempDir
    Path folder;

    @Test
    void theMainClassDecides() throws IOException {
        Path older = jar("a/Job", Opcodes.V1_8, SIGNATURE_5_0, INLINE_INFO);
        Path newer = jar("b/Job", Opcodes.V1_8, mark("ScalaSig", 5, 2, 0), INLINE_INFO);
        Path three = jar("c/Job", Opcodes.V1_8, mark("TASTY", 0), mark("Scala"));

        assertThat(version("a.Job", newer, older)).isEqualTo("2.12");
        assertThat(version("b.Job", older, newer)).isEqualTo("2.13");
        assertThat(version("c.Job", older, three)).isEqualTo("2.13");
    }

    @Test
    void anOldMainClassIsRefusedUnlessTheSettingInsists() throws IOException {
        Path forJava6 = jar("Job", Opcodes.V1_6, SIGNATURE_5_0, INLINE_INFO);
        Path forJava8 = jar("Job", Opcodes.V1_8, SIGNATURE_5_0, mark("Scala"));

        assertThatThrownBy(() -> version("Job", forJava6)).hasMessageContaining("Scala 2.11 or older");
        assertThatThrownBy(() -> version("Job", forJava8)).hasMessageContaining("Scala 2.11 or older");
        assertThat(ScalaVersion.of(
                        new Settings(Map.of("quickmatch.scala.version", "2.12")),
                        List.of(forJava6),
                        Optional.of("Job")))
                .isEqualTo("2.12");
    }

    @Test
    void aJavaJobFollowsItsLibrariesButIsNeverRefused() throws IOException {
        assertThat(version("Java", jar("Library", Opcodes.V1_8, SIGNATURE_5_0, INLINE_INFO)))
                .isEqualTo("2.12");
        assertThat(version("Java", jar("Library", Opcodes.V1_6, SIGNATURE_5_0, INLINE_INFO)))
                .isEqualTo("2.13");
        assertThat(version("Java", jar("scala/Predef", Opcodes.V1_8, SIGNATURE_5_0, INLINE_INFO)))
                .isEqualTo("2.13");
        assertThat(version("Java", folder.resolve("absent.jar"))).isEqualTo("2.13");
        assertThat(ScalaVersion.of(
                        new Settings(Map.of("spark.jars.packages", "g:a_2.12:1")), List.of(), Optional.empty()))
                .isEqualTo("2.12");
    }

    private static String version(String mainClass, Path... jars) {
        return ScalaVersion.of(new Settings(Map.of()), List.of(jars), Optional.of(mainClass));
    }

    private Path jar(String object, int java, Attribute ofClass, Attribute ofModule) throws IOException {
        Path jar = Files.createTempFile(folder, "job", ".jar");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
            for (String name : List.of(object, object + "$")) {
                ClassWriter out = new ClassWriter(0);
                out.visit(java, Opcodes.ACC_PUBLIC, name, null, "java/lang/Object", null);
                out.visitAttribute(name.equals(object) ? ofClass : ofModule);
                zip.putNextEntry(new ZipEntry(name + ".class"));
                zip.write(out.toByteArray());
            }
        }
        return jar;
    }

    private static Attribute mark(String name, int... bytes) {
        return new Attribute(name) {
            @Override
            protected ByteVector write(ClassWriter out, byte[] code, int length, int maxStack, int maxLocals) {
                ByteVector content = new ByteVector();
                for (int each : bytes) {
                    content.putByte(each);
                }
                return content;
            }
        };
    }
}
