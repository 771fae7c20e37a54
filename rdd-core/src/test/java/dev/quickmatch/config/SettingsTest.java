package dev.quickmatch.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
    private static final Path PAGE = Path.of("../docs/settings.md");
    private static final String MARK =
            "<!-- The rest is generated: mvn -pl rdd-core test -Dtest=SettingsTest -DwriteSettings=true -->\n";

    @Test
    void theSettingsPageIsWhatTheCodeDefines() throws IOException {
        String old = Files.readString(PAGE);
        StringBuilder page = new StringBuilder(old.substring(0, old.indexOf(MARK) + MARK.length()));
        Keys.bySubject().forEach((subject, settings) -> {
            page.append("\n## " + subject + "\n\n| Setting | Default | Meaning |\n|---|---|---|\n");
            for (Setting<?> setting : settings) {
                String fallback =
                        setting.fallback() == null || setting.fallback().isEmpty()
                                ? ""
                                : "`" + setting.fallback() + "` ";
                page.append("| `" + setting.key() + "` | " + fallback + "| " + setting.help() + " |\n");
            }
        });
        if (Boolean.getBoolean("writeSettings")) {
            Files.writeString(PAGE, page);
        }

        assertThat(Files.readString(PAGE)).as(MARK).isEqualTo(page.toString());
    }

    @Test
    void everyDefaultParses() {
        Settings none = new Settings(Map.of());

        assertThat(Keys.all()).allMatch(setting -> none.find(setting).isPresent() == (setting.fallback() != null));
    }

    @ParameterizedTest
    @CsvSource({"512m,512", "2G,2048", "1gb,1024", "700,700", "1048576k,1024"})
    void aHeapIsReadInAnyUnit(String text, long mib) {
        assertThat(Keys.EXECUTOR_MEMORY_MIB.parse("--executor-memory", text)).isEqualTo(mib);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "1.5g", "-1g", "4x", "8", "999999999999999999p"})
    void aWrongHeapIsRefusedUnderTheNameThatTheUserUsed(String text) {
        assertThatThrownBy(() -> Keys.EXECUTOR_MEMORY_MIB.parse("--executor-memory", text))
                .isInstanceOf(UsageException.class)
                .hasMessageContainingAll("--executor-memory", "expected");
    }

    @Test
    void javaOptionsAreSplitAsAShellWouldWithNothingExpanded() {
        assertThat(Values.words(" -Da='x \\y'  \"-Db=$HOME \\\"\" '' c\\ d"))
                .containsExactly("-Da=x \\y", "-Db=$HOME \"", "", "c d");
    }

    @ParameterizedTest
    @CsvSource({
        "a/b.txt,a/b.txt,b.txt",
        "b.txt#c,b.txt,c",
        "file:///a%20b/c,/a b/c,c",
        "file:/a b,/a b,a b",
        "hdfs://n/a#b/c,hdfs://n/a#b/c,c"
    })
    void aSharedFileHasALocationAndAName(String item, String location, String name) {
        assertThat(SharedFile.parse(item)).isEqualTo(new SharedFile(location, name));
    }

    @Test
    void noExecutorsAreEnoughOnlyUnderDynamicAllocation() {
        Settings none = new Settings(Map.of("spark.executor.instances", "0"));

        assertThatThrownBy(none::validate).hasMessageContaining("no task could run");
        none.with(AllocationKeys.DYNAMIC, "true").validate();
    }
}
