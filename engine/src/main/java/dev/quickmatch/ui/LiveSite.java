package dev.quickmatch.ui;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quickmatch.config.SecurityKeys;
import dev.quickmatch.config.UiKeys;
import dev.quickmatch.history.LiveHistory;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.UUID;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The web UI of a running application. A kill is a PUT, since YARN's proxy passes no POST. It must bring a token from the
 * application's JSON, which another site's page cannot read.
 */
final class LiveSite implements WebServer.Site {
    private final LiveHistory history;
    private final AccessControl access;
    private final IntConsumer killJob;
    private final @Nullable String killToken;

    LiveSite(LiveHistory history, AccessControl access, IntConsumer killJob) {
        this.history = history;
        this.access = access;
        this.killJob = killJob;
        this.killToken = access.settings().get(UiKeys.KILL) ? UUID.randomUUID().toString() : null;
    }

    @Override
    public Reply reply(Request request) throws IOException {
        Optional<Reply> refusal = access.refusal(request);
        if (refusal.isPresent()) {
            return refusal.get();
        } else if (!request.isReading()) {
            boolean isKill = request.exchange().getRequestMethod().equals("PUT")
                    && request.path().matches(JsonRoutes.ROOT + "/[^/]+/jobs/\\d{1,9}/kill");
            return isKill ? kill(request.within(JsonRoutes.ROOT).orElseThrow()) : Reply.READ_ONLY;
        } else if (request.path().equals(PrometheusText.PATH)) {
            return new Reply(200, "text/plain; version=0.0.4", history.read(PrometheusText::of));
        }
        ObjectNode extras = JsonNodeFactory.instance.objectNode();
        if (killToken != null && access.mayModify(request)) {
            extras.put("killToken", killToken);
        }
        return Reply.ofApplication(
                request,
                route ->
                        history.read(now -> new JsonRoutes(new JsonViews(now, System.currentTimeMillis(), true), extras)
                                .answer(route.segments(), route.query())));
    }

    private Reply kill(Request request) {
        if (killToken == null) {
            return Reply.text(403, "Jobs can be killed from the web UI only if " + UiKeys.KILL.key() + " is set.");
        } else if (!access.mayModify(request)) {
            return Reply.text(
                    403,
                    "You may not kill this application's jobs. Its owner can allow that with "
                            + SecurityKeys.MODIFY_USERS.key() + ".");
        } else if (!MessageDigest.isEqual(
                killToken.getBytes(UTF_8),
                request.query().getOrDefault("token", "").getBytes(UTF_8))) {
            return Reply.text(403, "A kill needs this application's killToken as its token.");
        }
        int id = Integer.parseInt(request.segments().get(2));
        if (!history.read(now -> now.jobs.containsKey(id) && now.jobs.get(id).end == null)) {
            return Reply.text(404, "Job " + id + " is not running.");
        }
        killJob.accept(id);
        return Reply.text(202, "Job " + id + " is being killed.");
    }
}
