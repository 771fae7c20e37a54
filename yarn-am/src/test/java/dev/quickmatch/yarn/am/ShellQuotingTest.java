package dev.quickmatch.yarn.am;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class ShellQuotingTest {
    @Property(tries = 100, seed = "20260101")
    void wordsAndValuesSurviveANodeManagersScript(@ForAll("awkward") String word, @ForAll("awkward") String value)
            throws Exception {
        String command = ShellQuoting.command("printf '%s|%s|' " + ShellQuoting.word(word) + " \"$VALUE\"");
        String script = "export VALUE=\"" + rewritten(ShellQuoting.value(value)) + "\"\n" + "exec /bin/bash -c \""
                + rewritten(command) + "\"\n";

        Process bash = new ProcessBuilder("/bin/bash").redirectErrorStream(true).start();
        try (OutputStream in = bash.getOutputStream()) {
            in.write(script.getBytes(UTF_8));
        }

        assertThat(new String(bash.getInputStream().readAllBytes(), UTF_8)).isEqualTo(word + "|" + value + "|");
    }

    @Provide
    Arbitrary<String> awkward() {
        return Arbitraries.of(List.of(
                        "a",
                        "1",
                        " ",
                        "\n",
                        "\t",
                        "'",
                        "\"",
                        "\\",
                        "`",
                        "$",
                        "$HOME",
                        "$(true)",
                        "{{PWD}}",
                        "}}",
                        "!",
                        "*",
                        "~",
                        "#",
                        ";",
                        "&",
                        "<LOG_DIR>",
                        "<CPS>",
                        "é",
                        "世",
                        "\\x41",
                        "%s"))
                .list()
                .ofMaxSize(8)
                .map(parts -> String.join("", parts));
    }

    private static String rewritten(String text) {
        return text.replace("<LOG_DIR>", "/logs")
                .replace("<CPS>", ":")
                .replace("{{", "$")
                .replace("}}", "");
    }
}
