package dev.quickmatch.ui;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An HTML page, with its styles and scripts inside. Its policy lets no other script run, and no other site load.
 */
final class HtmlPage {
    private static final List<String> SHARED = List.of("format.js", "server.js", "view.js", "widgets.js");

    private HtmlPage() {}

    /**
     * {@code answers} is a JSON object of routes and what they return, or {@code null} for a page that asks its server.
     */
    static String with(String answers) {
        return of(answers, "graph.js", "timeline.js", "tasks.js", "pages.js", "source.js", "main.js");
    }

    /** The history server's list of applications. */
    static String listing() {
        return of("null", "applications.js");
    }

    private static String of(String answers, String... scripts) {
        String style = resource("style.css");
        String script = Stream.concat(SHARED.stream(), Stream.of(scripts))
                .map(HtmlPage::resource)
                .collect(Collectors.joining("\n"));
        // In JSON a < can only be inside a string, where its escape means the same and cannot end the element.
        return resource("page.html")
                .formatted(hash(style), hash(script), style, answers.replace("<", "\\u003c"), script);
    }

    private static String resource(String name) {
        try (InputStream in = requireNonNull(HtmlPage.class.getResourceAsStream(name))) {
            return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String hash(String text) {
        try {
            return Base64.getEncoder()
                    .encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
