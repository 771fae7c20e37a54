package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunExampleIT {
    @TempDir
    Path folder;

    @Test
    void anExampleTakesOptionsBeforeItsNameAndArgumentsAfter() throws IOException {
        Files.writeString(folder.resolve("my text"), "to be or not to be to");

        Command.Result result = example("--master", "local[2]", "WordCount", "my text", "counts");

        assertThat(result.exitCode()).as("%s", result).isZero();
        assertThat(result.stdout().lines().map(String::strip)).startsWith("3 to", "2 be");
        assertThat(result.stderr()).isEmpty();
        assertThat(folder.resolve("counts/_SUCCESS")).exists();
    }

    @Test
    void anExampleIsAlsoFoundByTheNameOfSparks() {
        Command.Result result = example("org.apache.spark.examples.SparkPi", 1);

        assertThat(result.stdout()).as("%s", result).contains("3.1");
    }

    @Test
    void aWrongInputPathGetsOneLine() {
        Command.Result result = example("WordCount", "absent.txt");

        assertThat(result.exitCode()).as("%s", result).isEqualTo(1);
        assertThat(result.stderr()).contains("absent.txt").hasLineCount(1);
    }

    @Test
    void anUnknownNameListsTheKnownOnes() {
        Command.Result result = example("Pi");

        assertThat(result.exitCode()).as("%s", result).isEqualTo(1);
        assertThat(result.stderr())
                .contains("no example named Pi", "SparkPi", "WordCount")
                .hasLineCount(1);
    }

    private Command.Result example(Object... arguments) {
        return Command.script("run-example", arguments)
                .in(folder)
                .env("SPARK_CONF_DIR", folder)
                .run();
    }
}
