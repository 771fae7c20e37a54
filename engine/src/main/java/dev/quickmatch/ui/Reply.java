package dev.quickmatch.ui;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;
import java.util.function.Function;

/** The answer to a {@link Request}. */
public record Reply(int status, String type, String body) {
    public static final Reply READ_ONLY = text(405, "This page can only be read.");
    public static final Reply NOT_LOCALHOST = text(403, "Open this page as localhost.");

    public static Reply text(int status, String text) {
        return new Reply(status, "text/plain", text + "\n");
    }

    public static Reply html(String page) {
        return new Reply(200, "text/html", page);
    }

    public static Reply json(JsonNode json) {
        return new Reply(200, "application/json", json.toString());
    }

    /** The page of one application, or the JSON under it. {@code api} is given what follows {@link JsonRoutes#ROOT}. */
    static Reply ofApplication(Request request, Function<Request, Optional<? extends JsonNode>> api) {
        if (request.path().isEmpty()) {
            return html(HtmlPage.with("null"));
        }
        return request.within(JsonRoutes.ROOT)
                .map(route -> api.apply(route)
                        .map(Reply::json)
                        .orElseGet(() -> text(404, "There is no such thing, or it is no longer retained.")))
                .orElseGet(() -> text(
                        404, "There is no such page. The UI is at /, and its JSON under /" + JsonRoutes.ROOT + "."));
    }
}
