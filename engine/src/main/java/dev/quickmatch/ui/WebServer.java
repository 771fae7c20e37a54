package dev.quickmatch.ui;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.config.Setting;
import dev.quickmatch.config.Settings;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves a site over HTTP. It grants other origins nothing. */
public final class WebServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);
    private static final int THREADS = 3;
    private static final int LAST_PORT = 65_535;

    public interface Site {
        /** An {@link IllegalArgumentException} says what is wrong with the request. */
        Reply reply(Request request) throws IOException;
    }

    private final HttpServer server;
    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS, new DaemonThreads("ui"));
    private final Site site;

    /** Call it on a daemon thread, as the server's own thread is a daemon only if its maker is. */
    public WebServer(String bindHost, Setting<Integer> port, int retries, Settings settings, Site site)
            throws IOException {
        this.site = site;
        server = bind(bindHost, port, settings.get(port), retries);
        server.setExecutor(threads);
        server.createContext("/", this::serve);
        server.start();
    }

    private static HttpServer bind(String host, Setting<Integer> setting, int first, int retries) throws IOException {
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
                            (first == last
                                            ? "port " + first + " is not"
                                            : "no port from " + first + " to " + last + " is")
                                    + " free on " + host + ". Set " + setting.key(),
                            e);
                }
            }
        }
    }

    public int port() {
        return server.getAddress().getPort();
    }

    private void serve(HttpExchange request) throws IOException {
        try (request) {
            Reply reply;
            try {
                reply = site.reply(
                        new Request(request, request.getRequestURI().getPath().replaceAll("^/+|/+$", "")));
            } catch (IllegalArgumentException e) {
                reply = Reply.text(400, String.valueOf(e.getMessage()));
            } catch (IOException | RuntimeException | LinkageError e) {
                LOG.warn("The web UI cannot answer a request", e);
                reply = Reply.text(500, "The server's log has the reason.");
            }
            if (reply.status() == Reply.READ_ONLY.status()) {
                request.getResponseHeaders().set("Allow", "GET, HEAD");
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

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
