package dev.quickmatch.ui;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quickmatch.config.SecurityKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UiKeys;
import dev.quickmatch.security.AccessList;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.security.UserGroupInformation;
import org.jspecify.annotations.Nullable;

/**
 * Decides who may see a running application's UI, and who may kill its jobs.
 *
 * @param proxy null if the UI is for this machine alone
 */
record AccessControl(@Nullable UiProxy proxy, String owner, Settings settings) {
    private static final String COOKIE = "proxy-user=";

    Optional<Reply> refusal(Request request) throws IOException {
        if (proxy == null) {
            return request.namesLocalhost() ? Optional.empty() : Optional.of(Reply.NOT_LOCALHOST);
        } else if (!request.comesFrom(proxy.proxyHosts())) {
            return Optional.of(Reply.text(403, "Open this page through YARN, at " + proxy.url()));
        }
        return admits(request, AccessList.toView(settings))
                ? Optional.empty()
                : Optional.of(Reply.text(
                        403,
                        userOf(request).map(name -> "The user " + name).orElse("A user whom YARN does not know")
                                + " may not see this application. Its owner can allow that with "
                                + SecurityKeys.VIEW_USERS.key() + "."));
    }

    /** For a request that was not refused. */
    boolean mayModify(Request request) {
        return admits(request, AccessList.toModify(settings));
    }

    private boolean admits(Request request, AccessList list) {
        return proxy == null
                || !settings.find(UiKeys.ACLS).orElseGet(UserGroupInformation::isSecurityEnabled)
                || userOf(request)
                        .filter(name -> name.equals(owner) || list.admits(name))
                        .isPresent();
    }

    /** YARN's proxy has authenticated the user, and names them in a cookie that it does not take from the browser. */
    private static Optional<String> userOf(Request request) {
        return request.headers("Cookie").stream()
                .flatMap(header -> Stream.of(header.split(" *; *", -1)))
                .filter(cookie -> cookie.startsWith(COOKIE))
                .map(cookie -> URLDecoder.decode(cookie.substring(COOKIE.length()), UTF_8))
                .findFirst();
    }
}
