package dev.quickmatch.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.UsageException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArgumentsTest {
    @Test
    void aValueFollowsItsFlagOrAnEqualsSign() {
        Arguments arguments = parse("--master", "local", "--name=a=b", "-v", "app.jar");

        assertThat(arguments.flags()).isEqualTo(Map.of(Flag.MASTER, "local", Flag.NAME, "a=b", Flag.VERBOSE, ""));
        assertThat(arguments.operands()).containsExactly("app.jar");
    }

    @Test
    void theLastOfARepeatedFlagOrKeyWins() {
        Arguments arguments =
                parse("--name", "a", "-c", "spark.x=1", "--conf=spark.y=", "--name", "b", "--conf", "spark.x=2=3");

        assertThat(arguments.value(Flag.NAME)).contains("b");
        assertThat(arguments.conf()).isEqualTo(Map.of("spark.x", "2=3", "spark.y", ""));
    }

    @Test
    void aValueMayLookLikeAFlag() {
        assertThat(parse("--driver-java-options", "-verbose:gc", "app.jar").value(Flag.DRIVER_JAVA_OPTIONS))
                .contains("-verbose:gc");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    --mastr local            | Unknown option --mastr. Did you mean --master?
                    --mast=local             | Unknown option --mast. Did you mean --master?
                    --frobnicate             | Unknown option --frobnicate. --help lists the options.
                    --                       | Unknown option --.
                    --class                  | --class needs a value.
                    --class --master local   | --class needs a value.
                    --verbose=yes            | --verbose takes no value.
                    --conf spark.x           | Invalid value "spark.x" for --conf: expected KEY=VALUE.
                    --remote=sc://a          | Quickmatch does not support --remote.
                    """)
    void aMistakeIsNamed(String line, String message) {
        assertThatThrownBy(() -> parse(line.split(" ")))
                .isInstanceOf(UsageException.class)
                .hasMessageStartingWith(message);
    }

    private static Arguments parse(String... words) {
        return Arguments.parse(List.of(words));
    }
}
