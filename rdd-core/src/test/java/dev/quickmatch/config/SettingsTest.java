package dev.quickmatch.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
    private static final Path PAGE = Path.of("../docs/settings.md");

    @Test
    void theSettingsPageListsEverySettingAsTheCodeDefinesIt() throws IOException {
        List<String> rows = Keys.all().stream()
                .map(setting -> "| `" + setting.key() + "` | "
                        + (setting.fallback() == null || setting.fallback().isEmpty()
                                ? ""
                                : "`" + setting.fallback() + "` ")
                        + "| " + setting.help() + " |")
                .toList();
        Path generated = Files.write(Path.of("target/settings-rows.md"), rows);

        assertThat(Files.readAllLines(PAGE))
                .filteredOn(line -> line.matches("\\| `[\\w.]+` \\|.*"))
                .as("Copy the rows from %s", generated.toAbsolutePath())
                .isEqualTo(rows);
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
}
