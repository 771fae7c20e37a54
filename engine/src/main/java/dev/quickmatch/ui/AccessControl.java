package dev.quickmatch.ui;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import dev.quickmatch.config.SecurityKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UiKeys;
import dev.quickmatch.security.AccessList;
import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.URLDecoder;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.security.UserGroupInformation;

/** Decides who may see the UI. */
interface AccessControl {
    /** Why the request is refused, if it is. */
    Optional<String> refusal(HttpExchange request) throws IOException;

    /**
     * Admits only requests that name localhost. A page of another site can have its own name resolve to loopback, but
     * cannot hide that name.
     */
    static AccessControl ofThisMachine() {
        return request -> Objects.requireNonNullElse(request.getRequestHeaders().getFirst("Host"), "localhost")
                        .matches("(?i)(localhost|127(\\.\\d+){3}|\\[::1])(:\\d+)?")
                ? Optional.empty()
                : Optional.of("Open this page as localhost.");
    }

    /** YARN's proxy has authenticated the user, and names them in a cookie that it does not take from the browser. */
    static AccessControl through(UiProxy uiProxy, String owner, Settings settings) {
        return request -> {
            if (!isProxy(request.getRemoteAddress().getAddress(), uiProxy)) {
                return Optional.of("Open this page through YARN, at " + uiProxy.url());
            } else if (!settings.find(UiKeys.ACLS).orElseGet(UserGroupInformation::isSecurityEnabled)) {
                return Optional.empty();
            }
            Optional<String> user = request.getRequestHeaders().getOrDefault("Cookie", List.of()).stream()
                    .flatMap(header -> Stream.of(header.split(" *; *", -1)))
                    .filter(cookie -> cookie.startsWith("proxy-user="))
                    .map(cookie -> URLDecoder.decode(cookie.substring(cookie.indexOf('=') + 1), UTF_8))
                    .findFirst();
            return user.filter(name -> name.equals(owner)
                                    || AccessList.toView(settings).admits(name))
                            .isPresent()
                    ? Optional.empty()
                    : Optional.of(user.map(name -> "The user " + name).orElse("A user whom YARN does not know")
                            + " may not see this application. Its owner can allow that with "
                            + SecurityKeys.VIEW_USERS.key() + ".");
        };
    }

    /** A proxy on this machine may come from any of its addresses. */
    private static boolean isProxy(InetAddress client, UiProxy uiProxy) throws SocketException {
        for (String host : uiProxy.proxyHosts()) {
            try {
                for (InetAddress proxy : InetAddress.getAllByName(host)) {
                    if (proxy.equals(client) || (isOwn(proxy) && isOwn(client))) {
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
