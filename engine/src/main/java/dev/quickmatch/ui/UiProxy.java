package dev.quickmatch.ui;

import java.util.List;
import java.util.function.Consumer;

/**
 * A cluster manager's web proxy, through which alone the UI may be reached.
 *
 * @param host the name under which the proxy reaches the driver
 * @param proxyHosts where the proxy's requests come from
 * @param url where users find the UI
 * @param announce is given the UI's own address once it listens
 */
public record UiProxy(String host, String bindHost, List<String> proxyHosts, String url, Consumer<String> announce) {
    /** With its colon. */
    public String scheme() {
        return url.substring(0, url.indexOf('/'));
    }
}
