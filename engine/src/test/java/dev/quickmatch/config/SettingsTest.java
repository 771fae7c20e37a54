package dev.quickmatch.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.io.HadoopSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
    private static final Path PAGE = Path.of("../docs/settings.md");
    private static final String MARK =
            "<!-- The rest is generated: mvn -pl engine test -Dtest=SettingsTest -DwriteSettings=true -->\n";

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
        page.append("\n## Other names\n\n| Key | Meaning |\n|---|---|\n");
        for (KeyAliases.Name name : KeyAliases.ALL) {
            page.append("| `" + name.key() + "` | " + (name.separator() == null ? "An older name of `" : "Put before `")
                    + name.setting() + "`. |\n");
        }
        page.append("\n## Keys that draw a warning\n\n| Keys | Unless | Instead |\n|---|---|---|\n");
        for (UnsupportedKeys.Feature feature : UnsupportedKeys.ALL) {
            String keys = feature.patterns().stream()
                    .map(pattern -> "`" + pattern + (pattern.endsWith(".") ? "*`" : "`"))
                    .collect(Collectors.joining(", "));
            String quiet = feature.quietValues().isEmpty()
                    ? ""
                    : "`" + feature.quietValues().get(0) + "` ";
            page.append("| " + keys + " | " + quiet + "| " + feature.consequence() + " |\n");
        }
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
    void everyOtherNameIsThatOfASetting() {
        assertThat(Keys.all().stream().map(Setting::key))
                .containsAll(
                        KeyAliases.ALL.stream().map(KeyAliases.Name::setting).toList());
    }

    @Test
    void anOlderNameCountsUnlessTheNewOneIsGiven() {
        Settings old = new Settings(Map.of("spark.yarn.executor.memoryOverhead", "700"));

        assertThat(old.get(YarnKeys.EXECUTOR_OVERHEAD_MIB)).isEqualTo(700);
        assertThat(old.with(YarnKeys.EXECUTOR_OVERHEAD_MIB, "1g").get(YarnKeys.EXECUTOR_OVERHEAD_MIB))
                .isEqualTo(1024);
        assertThatThrownBy(new Settings(Map.of("spark.yarn.executor.memoryOverhead", "much"))::validate)
                .hasMessageContaining("for spark.yarn.executor.memoryOverhead");
    }

    @Test
    void aSitesDefaultJavaOptionsGoBeforeTheJobsOwn() {
        Settings site = new Settings(Map.of("spark.executor.defaultJavaOptions", "-Duser.timezone=UTC -Da=1"));

        assertThat(site.get(Keys.EXECUTOR_JAVA_OPTIONS)).containsExactly("-Duser.timezone=UTC", "-Da=1");
        assertThat(site.with(Keys.EXECUTOR_JAVA_OPTIONS, "-Da=2").get(Keys.EXECUTOR_JAVA_OPTIONS))
                .containsExactly("-Duser.timezone=UTC", "-Da=1", "-Da=2");
    }

    @Test
    void hivesKeysReachHadoopsConfiguration() {
        assertThat(HadoopSettings.load(new Settings(Map.of("spark.hive.a", "b")))
                        .get("hive.a"))
                .isEqualTo("b");
    }

    @Test
    void theUsersOwnPatternsHideValuesBesideOurs() {
        Settings settings = new Settings(Map.of(
                "spark.redaction.regex", "(?i)\\.PIN",
                "spark.redaction.string.regex", "card \\d+",
                "spark.bank.pin", "31415926",
                "spark.bank.password", "hunter2",
                "spark.bank.note", "for card 4111",
                "spark.driver.extraJavaOptions", "-Dsafe.pin=27182818"));

        assertThat(settings.displayed())
                .containsEntry("spark.bank.pin", "(hidden)")
                .containsEntry("spark.bank.password", "(hidden)")
                .containsEntry("spark.bank.note", "for (hidden)")
                .containsEntry("spark.driver.extraJavaOptions", "(hidden)");
        assertThat(Redaction.redact(settings, "31415926, 27182818 and card 5500 failed"))
                .isEqualTo("(hidden), (hidden) and (hidden) failed");
        assertThatThrownBy(new Settings(Map.of("spark.redaction.regex", "("))::validate)
                .hasMessageContainingAll("spark.redaction.regex", "regular expression");
    }

    @Test
    void noExecutorsAreEnoughOnlyUnderDynamicAllocation() {
        Settings none = new Settings(Map.of("spark.executor.instances", "0"));

        assertThatThrownBy(none::validate).hasMessageContaining("no task could run");
        none.with(AllocationKeys.DYNAMIC, "true").validate();
    }
}
