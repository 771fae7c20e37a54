package dev.quickmatch.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExamplesTest {
    @TempDir
    Path folder;

    @BeforeEach
    void setWhatTheLauncherWould() {
        System.setProperty("spark.master", "local[2]");
        System.setProperty("spark.app.name", "example");
    }

    @AfterEach
    void clearIt() {
        System.clearProperty("spark.master");
        System.clearProperty("spark.app.name");
    }

    @Test
    void wordCountPrintsTheTenMostFrequentWordsInOrder() throws IOException {
        List<String> lines = new ArrayList<>();
        for (char letter = 'a'; letter <= 'l'; letter++) {
            lines.add((letter + " ").repeat(letter - 'a' + 1));
        }
        Path text = Files.write(folder.resolve("text"), lines);

        assertThat(output(WordCount::main, text.toString()).lines().map(String::strip))
                .containsExactly("12 l", "11 k", "10 j", "9 i", "8 h", "7 g", "6 f", "5 e", "4 d", "3 c");
    }

    @Test
    void wordCountSavesEveryWordWithoutCaseOrPunctuation() throws IOException {
        Path text = Files.writeString(folder.resolve("text"), "The café, the CAFÉ!\n\n  It's 'the' 1 end.");
        Path saved = folder.resolve("counts");

        output(WordCount::main, text.toString(), saved.toString());

        List<String> counts = new ArrayList<>();
        try (DirectoryStream<Path> parts = Files.newDirectoryStream(saved, "part-*")) {
            for (Path part : parts) {
                counts.addAll(Files.readAllLines(part));
            }
        }
        assertThat(counts).containsExactlyInAnyOrder("the\t3", "café\t2", "it's\t1", "end\t1");
    }

    @Test
    void sparkPiComesClose() {
        String estimate = output(SparkPi::main, "4").replace("Pi is roughly ", "");

        assertThat(Double.parseDouble(estimate)).isCloseTo(Math.PI, within(0.005));
    }

    private static String output(Consumer<String[]> main, String... args) {
        PrintStream original = System.out;
        ByteArrayOutputStream captured = new ByteArrayOutputStream();
        System.setOut(new PrintStream(captured, true, UTF_8));
        try {
            main.accept(args);
        } finally {
            System.setOut(original);
        }
        return captured.toString(UTF_8);
    }
}
