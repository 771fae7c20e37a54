package dev.quickmatch.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The guide's Java blocks, joined, are one program. Its text blocks, joined, are what that program prints. */
class ProgrammingGuideTest {
    private static final Path GUIDE = Path.of("../docs/programming-guide.md");

    @Test
    void theExamplesCompileAndPrintWhatTheGuideSays(@TempDir Path folder) throws Exception {
        String guide = Files.readString(GUIDE);
        Path source = Files.writeString(
                folder.resolve("Guide.java"),
                blocks(guide, "java imports")
                        + "public class Guide { public static void main(String[] args) throws Exception {\n"
                        + blocks(guide, "java") + "} }");
        String classPath = System.getProperty("java.class.path") + File.pathSeparator + folder;
        ByteArrayOutputStream complaints = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler()
                .run(null, complaints, complaints, "-proc:none", "-cp", classPath, source.toString());
        assertThat(status).as(complaints.toString(UTF_8)).isZero();

        Path errors = folder.resolve("stderr");
        Process program = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-XX:TieredStopAtLevel=1",
                        "-Dspark.master=local[2]",
                        "-cp",
                        classPath,
                        "Guide")
                .directory(folder.toFile())
                .redirectError(errors.toFile())
                .start();
        String printed = new String(program.getInputStream().readAllBytes(), UTF_8);

        assertThat(program.waitFor()).as(Files.readString(errors)).isZero();
        assertThat(printed).isEqualTo(blocks(guide, "text"));
    }

    private static String blocks(String guide, String kind) {
        return Pattern.compile("^```" + kind + "\n(.*?)^```$", Pattern.MULTILINE | Pattern.DOTALL)
                .matcher(guide)
                .results()
                .map(block -> block.group(1))
                .collect(Collectors.joining());
    }
}
