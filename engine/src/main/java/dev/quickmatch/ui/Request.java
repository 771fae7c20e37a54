package dev.quickmatch.ui;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.URLDecoder;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * One request of a browser or a script.
 *
 * @param path without slashes at its ends
 */
public record Request(HttpExchange exchange, String path) {
    public boolean isReading() {
        return List.of("GET", "HEAD").contains(exchange.getRequestMethod());
    }

    /** The same request with what follows a folder in its path, if it lies there. */
    Optional<Request> within(String folder) {
        return (path + "/").startsWith(folder + "/")
                ? Optional.of(new Request(exchange, path.substring(Math.min(path.length(), folder.length() + 1))))
                : Optional.empty();
    }

    public List<String> segments() {
        return path.isEmpty() ? List.of() : List.of(path.split("/", -1));
    }

    List<String> headers(String name) {
        return exchange.getRequestHeaders().getOrDefault(name, List.of());
    }

    Map<String, String> query() {
        Map<String, String> values = new HashMap<>();
        for (String pair : Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "")
                .split("&", -1)) {
            String[] parts = pair.split("=", 2);
            values.put(parts[0], parts.length < 2 ? "" : URLDecoder.decode(parts[1], UTF_8));
        }
        return values;
    }

    /** A page of another site can have its own name resolve to loopback, but cannot hide that name. */
    public boolean namesLocalhost() {
        return headers("Host").stream()
                .allMatch(host -> host.matches("(?i)(localhost|127(\\.\\d+){3}|\\[::1])(:\\d+)?"));
    }

    /** A host that is this machine may come from any of its addresses. */
    boolean comesFrom(List<String> hosts) throws SocketException {
        InetAddress client = exchange.getRemoteAddress().getAddress();
        for (String host : hosts) {
            try {
                for (InetAddress address : InetAddress.getAllByName(host)) {
                    if (address.equals(client) || (isOwn(address) && isOwn(client))) {
                        return true;
                    }
                }
            } catch (UnknownHostException e) {
                // A standby's name may be out of service, and no request can come from it.
            }
        }
        return false;
    }

    private static boolean isOwn(InetAddress address) throws SocketException {
        return address.isLoopbackAddress()
                || address.isAnyLocalAddress()
                || NetworkInterface.getByInetAddress(address) != null;
    }
}
