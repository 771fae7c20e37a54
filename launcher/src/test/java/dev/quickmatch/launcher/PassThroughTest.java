package dev.quickmatch.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class PassThroughTest {
    @Property(seed = "20260101", tries = 300)
    void whateverFollowsTheJarIsTheApplications(@ForAll("wordLists") List<String> words) {
        List<String> line = new ArrayList<>(List.of("--master", "local", "app.jar"));
        line.addAll(words);

        Arguments arguments = Arguments.parse(line);

        assertThat(arguments.operands()).isEqualTo(line.subList(2, line.size()));
        assertThat(arguments.flags()).isEqualTo(Map.of(Flag.MASTER, "local"));
        assertThat(arguments.conf()).isEmpty();
    }

    @Property(seed = "20260101", tries = 300)
    void valuesArriveUnchanged(@ForAll("words") String value) {
        Arguments arguments = Arguments.parse(List.of("--name=" + value, "--conf", "spark.x=" + value, "app.jar"));

        assertThat(arguments.value(Flag.NAME)).contains(value);
        assertThat(arguments.conf()).isEqualTo(Map.of("spark.x", value));
    }

    @Provide
    Arbitrary<String> words() {
        return Arbitraries.oneOf(
                Arbitraries.of(Flag.values()).map(Flag::toString),
                Arbitraries.of("", "-", "--", "-c", "-h", "--packages", "\"quoted\"", "@file", "--name=x"),
                Arbitraries.strings().withChars("-=\"'\\$ {}\n,a").ofMaxLength(8),
                Arbitraries.strings().ofMaxLength(8));
    }

    @Provide
    Arbitrary<List<String>> wordLists() {
        return words().list().ofMaxSize(8);
    }
}
