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
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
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

    @Test
    void wordCountHasATextOfItsOwn() {
        assertThat(output(WordCount::main).lines().map(String::strip)).contains("4 a", "6 is", "3 dataset");
    }

    @Test
    void logSearchLooksOnlyAmongErrors() throws IOException {
        assertThat(output(LogSearch::main).lines())
                .containsExactly(
                        "100 errors",
                        "20 with \"disk\"",
                        "  ERROR request 500: the disk is full",
                        "  ERROR request 1000: the disk is full",
                        "80 with \"timeout\"",
                        "  ERROR request 100: timeout after 30 s",
                        "  ERROR request 200: timeout after 30 s");
        assertThat(output(LogSearch::main, file("ERROR a", "INFO b", "ERROR b"), "b")
                        .lines())
                .containsExactly("2 errors", "1 with \"b\"", "  ERROR b");
    }

    @Test
    void maxTemperatureFindsEachYearsPeakAndCountsBadLinesOnce() throws IOException {
        assertThat(output(MaxTemperature::main).lines())
                .containsExactly("2020 25.0", "2021 25.5", "2022 26.0", "2023 26.5", "2024 27.0", "Lines skipped: 5");
        assertThat(output(MaxTemperature::main, file("pole,1999-01-01,-31.5", "pole,1999-01-02,-4", "?"))
                        .lines())
                .containsExactly("1999 -4.0", "Lines skipped: 1");
    }

    @Test
    void logisticRegressionFindsTheWeightsThatLabelledItsPoints() {
        assertThat(decimals(output(LogisticRegression::main))).containsExactly(new double[] {2, -1, 0.5}, within(0.05));
    }

    @Test
    void alternatingLeastSquaresBringsTheErrorDownToTheNoise() {
        double[] errors = decimals(output(AlternatingLeastSquares::main));

        assertThat(errors).hasSize(4).isSortedAccordingTo(Comparator.reverseOrder());
        assertThat(errors[0]).isGreaterThan(0.2);
        assertThat(errors[3]).isCloseTo(0.1, within(0.005));
    }

    @Test
    void kMeansFindsTheCentresOfTheClouds() throws IOException {
        assertThat(output(KMeans::main).lines()).containsExactly("1.0 1.0", "5.0 9.0", "9.0 3.0");
        // Both centres start in the same cluster.
        assertThat(output(KMeans::main, file("0 0", "2 0", "", "10 4", "12 6"), "2")
                        .lines())
                .containsExactly("1.0 0.0", "11.0 5.0");
    }

    @Test
    void pageRankCountsPagesWithoutLinksInOrOut() throws IOException {
        assertThat(output(PageRank::main).lines())
                .containsExactly("0.3059 home", "0.2703 docs", "0.1897 blog", "0.1745 install", "0.0597 news");
        // a = 0.075 + 0.425 b, and a + b = 1.
        assertThat(output(PageRank::main, file("a b"), "15").lines()).containsExactly("0.6491 b", "0.3509 a");
    }

    private String file(String... lines) throws IOException {
        return Files.write(folder.resolve("input"), List.of(lines)).toString();
    }

    private static double[] decimals(String text) {
        return Pattern.compile("-?\\d+\\.\\d+")
                .matcher(text)
                .results()
                .mapToDouble(number -> Double.parseDouble(number.group()))
                .toArray();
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
