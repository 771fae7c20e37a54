package dev.quickmatch.ui;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.quickmatch.base.Failures;
import dev.quickmatch.config.HistoryKeys;
import dev.quickmatch.config.SecurityKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UiKeys;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.events.Event;
import dev.quickmatch.security.AccessList;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.security.UserGroupInformation;
import org.jspecify.annotations.Nullable;

/** The list of a {@link LogFolder}'s applications, and under {@code /history/NAME} the web UI of each. */
record HistorySite(LogFolder logs, Settings settings, boolean isOnLoopback) implements WebServer.Site {
    private static final String USER_HEADER = "X-Forwarded-User";

    @Override
    public Reply reply(Request request) throws IOException {
        List<String> proxies = settings.get(HistoryKeys.PROXY_HOSTS);
        if (!proxies.isEmpty() && !request.comesFrom(proxies)) {
            return Reply.text(403, "Open this page through the history server's proxy.");
        } else if (proxies.isEmpty() && isOnLoopback && !request.namesLocalhost()) {
            return Reply.NOT_LOCALHOST;
        } else if (!request.isReading()) {
            return Reply.READ_ONLY;
        }
        List<String> named = proxies.isEmpty() ? List.of() : request.headers(USER_HEADER);
        Optional<String> user = named.size() == 1 ? Optional.of(named.get(0)) : Optional.empty();
        List<String> page = request.within("history").map(Request::segments).orElse(List.of());
        List<String> route =
                request.within(JsonRoutes.ROOT).map(Request::segments).orElse(List.of());
        if (!page.isEmpty()) {
            return application(
                    page.get(0), user, request.within("history/" + page.get(0)).orElseThrow());
        } else if (!route.isEmpty()) {
            return application(route.get(0), user, request);
        }
        return switch (request.path()) {
            case "" -> Reply.html(HtmlPage.drawnBy(HistorySite.class, "applications.js"));
            case JsonRoutes.ROOT ->
                Reply.json(applications(user, request.query().get("status")));
            case "api/v1/notices" -> Reply.json(notices(user));
            default -> Reply.text(404, "There is no such page. The applications are listed at /.");
        };
    }

    private JsonNode applications(Optional<String> user, @Nullable String status) {
        return JsonViews.array(
                logs.listing().byName().entrySet().stream()
                        .filter(log -> maySee(user, log.getValue().start()))
                        .filter(log -> status == null
                                || status.equalsIgnoreCase(log.getValue().hasEnded() ? "completed" : "running"))
                        .sorted(Comparator.comparingLong(
                                log -> -log.getValue().start().time())),
                log -> JsonViews.application(
                                log.getValue().start(),
                                log.getValue().latestMillis(),
                                log.getValue().hasEnded())
                        .put("page", "history/" + log.getKey()));
    }

    private JsonNode notices(Optional<String> user) {
        LogFolder.Listing listing = logs.listing();
        ArrayNode notices = JsonNodeFactory.instance.arrayNode();
        listing.notices().forEach(notices::add);
        long hidden = listing.byName().values().stream()
                .filter(log -> !maySee(user, log.start()))
                .count();
        return hidden == 0 ? notices : notices.add("Applications that you may not see: " + hidden + "." + advice(user));
    }

    private Reply application(String name, Optional<String> user, Request request) throws IOException {
        LogFolder.Summary summary = logs.find(name).orElse(null);
        if (summary == null) {
            return Reply.text(
                    404,
                    "This history server has no log of that application. A job leaves one only with "
                            + UiKeys.EVENT_LOG.key() + ", and in its " + UiKeys.EVENT_LOG_DIR.key() + ".");
        } else if (!maySee(user, summary.start())) {
            return Reply.text(403, "You may not see this application." + advice(user));
        }
        try {
            JsonRoutes routes = JsonRoutes.of(logs.load(summary));
            return Reply.ofApplication(request, route -> routes.answer(route.segments(), route.query()));
        } catch (IOException e) {
            return Reply.text(503, "Cannot read this application's log: " + Failures.firstLine(e));
        }
    }

    private static String advice(Optional<String> user) {
        return user.isPresent()
                ? " An owner allows that with " + SecurityKeys.VIEW_USERS.key() + "."
                : " The server knows users only through the proxy in " + HistoryKeys.PROXY_HOSTS.key() + ".";
    }

    /** An application is as closed as its own web UI was, and closed to all but its owner if its lists make no sense. */
    private boolean maySee(Optional<String> user, Event.ApplicationStarted application) {
        AccessList admins =
                new AccessList(settings.get(HistoryKeys.ADMIN_USERS), settings.get(HistoryKeys.ADMIN_GROUPS));
        String own = application.settings().get(UiKeys.ACLS.key());
        boolean isOpen = own == null
                ? !UserGroupInformation.isSecurityEnabled()
                : own.strip().equalsIgnoreCase("false");
        if ((isOpen && !settings.get(HistoryKeys.ACLS))
                || user.equals(Optional.of(application.user()))
                || admits(admins, user)) {
            return true;
        }
        try {
            return admits(AccessList.toView(new Settings(application.settings())), user);
        } catch (UsageException e) {
            return false;
        }
    }

    private static boolean admits(AccessList list, Optional<String> user) {
        return list.users().contains("*") || user.filter(list::admits).isPresent();
    }
}
