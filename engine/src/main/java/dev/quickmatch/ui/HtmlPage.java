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
public final class HtmlPage {
    private static final List<String> SHARED = List.of("format.js", "server.js", "view.js", "widgets.js");

    private HtmlPage() {}

    /**
     * {@code answers} is a JSON object of routes and what they return, or {@code null} for a page that asks its server.
     */
    static String with(String answers) {
        return of(
                answers,
                Stream.of("graph.js", "timeline.js", "tasks.js", "pages.js", "source.js", "main.js")
                        .map(HtmlPage::resource));
    }

    /** A page that asks its server, and is drawn by a script that lies beside the class. */
    public static String drawnBy(Class<?> owner, String script) {
        return of("null", Stream.of(resource(owner, script)));
    }

    private static String of(String answers, Stream<String> scripts) {
        String style = resource("style.css");
        String script =
                Stream.concat(SHARED.stream().map(HtmlPage::resource), scripts).collect(Collectors.joining("\n"));
        // In JSON a < can only be inside a string, where its escape means the same and cannot end the element.
        return resource("page.html")
                .formatted(hash(style), hash(script), style, answers.replace("<", "\\u003c"), script);
    }

    private static String resource(String name) {
        return resource(HtmlPage.class, name);
    }

    private static String resource(Class<?> owner, String name) {
        try (InputStream in = requireNonNull(owner.getResourceAsStream(name))) {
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
