package dev.quickmatch.ui;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UiKeys;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves the page and the JSON. It changes nothing, so it takes only GET and HEAD. */
final class WebServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);
    private static final int THREADS = 3;
    private static final int LAST_PORT = 65_535;

    /** As {@link JsonRoutes#answer}. */
    interface Api {
        Optional<? extends JsonNode> answer(List<String> path, Map<String, String> query);
    }

    private record Reply(int status, String type, String body) {
        static Reply text(int status, String text) {
            return new Reply(status, "text/plain", text + "\n");
        }
    }

    private final HttpServer server;
    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS, new DaemonThreads("ui"));
    private final AccessControl accessControl;
    private final Api api;
    private final Supplier<String> metrics;

    /** Call it on a daemon thread, as the server's own thread is a daemon only if its maker is. */
    WebServer(String bindHost, Settings settings, AccessControl accessControl, Api api, Supplier<String> metrics)
            throws IOException {
        this.accessControl = accessControl;
        this.api = api;
        this.metrics = metrics;
        server = bind(bindHost, settings.get(UiKeys.PORT), settings.get(UiKeys.PORT_RETRIES));
        server.setExecutor(threads);
        server.createContext("/", this::serve);
        server.start();
    }

    private static HttpServer bind(String host, int first, int retries) throws IOException {
        HttpServer unbound = HttpServer.create();
        int last = first == 0 ? 0 : Math.min(LAST_PORT, first + retries);
        for (int port = first; ; port++) {
            try {
                unbound.bind(new InetSocketAddress(host, port), 0);
                return unbound;
            } catch (BindException e) {
                if (port == last) {
                    unbound.stop(0);
                    throw new IOException(
                            "no port from " + first + " to " + last + " is free on " + host + ". Set "
                                    + UiKeys.PORT.key(),
                            e);
                }
            }
        }
    }

    int port() {
        return server.getAddress().getPort();
    }

    private void serve(HttpExchange request) throws IOException {
        try (request) {
            Reply reply;
            try {
                reply = reply(request);
            } catch (IllegalArgumentException e) {
                reply = Reply.text(400, String.valueOf(e.getMessage()));
            } catch (RuntimeException | LinkageError e) {
                LOG.warn("The web UI cannot answer a request", e);
                reply = Reply.text(500, "The driver's log has the reason.");
            }
            request.getResponseHeaders().set("Content-Type", reply.type() + "; charset=utf-8");
            request.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
            request.getResponseHeaders().set("X-Frame-Options", "SAMEORIGIN");
            request.getResponseHeaders().set("Cache-Control", "no-store");
            byte[] body = request.getRequestMethod().equals("HEAD")
                    ? new byte[0]
                    : reply.body().getBytes(UTF_8);
            request.sendResponseHeaders(reply.status(), body.length == 0 ? -1 : body.length);
            request.getResponseBody().write(body);
        }
    }

    private Reply reply(HttpExchange request) throws IOException {
        Optional<String> refusal = accessControl.refusal(request);
        String path = request.getRequestURI().getPath().replaceAll("^/+|/+$", "");
        if (refusal.isPresent()) {
            return Reply.text(403, refusal.get());
        } else if (!List.of("GET", "HEAD").contains(request.getRequestMethod())) {
            request.getResponseHeaders().set("Allow", "GET, HEAD");
            return Reply.text(405, "This UI is read-only.");
        } else if (path.isEmpty()) {
            return new Reply(200, "text/html", HtmlPage.with("null"));
        } else if (path.equals(PrometheusText.PATH)) {
            return new Reply(200, "text/plain; version=0.0.4", metrics.get());
        } else if (!(path + "/").startsWith(JsonRoutes.ROOT + "/")) {
            return Reply.text(
                    404, "There is no such page. The UI is at /, and its JSON under /" + JsonRoutes.ROOT + ".");
        }
        List<String> segments = Stream.of(
                        path.substring(JsonRoutes.ROOT.length()).split("/", -1))
                .skip(1)
                .toList();
        return api.answer(segments, query(request))
                .map(json -> new Reply(200, "application/json", json.toString()))
                .orElseGet(() -> Reply.text(404, "There is no such thing, or it is no longer retained."));
    }

    private static Map<String, String> query(HttpExchange request) {
        Map<String, String> values = new HashMap<>();
        for (String pair : Objects.requireNonNullElse(request.getRequestURI().getRawQuery(), "")
                .split("&", -1)) {
            String[] parts = pair.split("=", 2);
            values.put(parts[0], parts.length < 2 ? "" : URLDecoder.decode(parts[1], UTF_8));
        }
        return values;
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
