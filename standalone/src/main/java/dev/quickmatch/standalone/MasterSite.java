package dev.quickmatch.standalone;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quickmatch.ui.HtmlPage;
import dev.quickmatch.ui.Reply;
import dev.quickmatch.ui.Request;
import dev.quickmatch.ui.WebServer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The master's page, its JSON, and the logs that workers send. It shows no settings, and changes nothing. */
record MasterSite(StandaloneMaster master, boolean onLoopback) implements WebServer.Site {
    private static final Pattern LOG = Pattern.compile("logs/([\\w-]+)/(\\d{1,18})/(stdout|stderr)");

    @Override
    public Reply reply(Request request) {
        Matcher log = LOG.matcher(request.path());
        if (onLoopback && !request.namesLocalhost()) {
            return Reply.NOT_LOCALHOST;
        } else if (!request.isReading()) {
            return Reply.READ_ONLY;
        } else if (request.path().isEmpty()) {
            return Reply.html(HtmlPage.drawnBy(MasterSite.class, "cluster.js"));
        } else if (request.path().equals("api/v1/cluster")) {
            return Reply.json(master.inspect(MasterSite::view));
        } else if (log.matches()) {
            return master.readLog(
                            new Child.Id(log.group(1), Long.parseLong(log.group(2))),
                            log.group(3).equals("stderr"))
                    .map(text -> new Reply(200, "text/plain", text))
                    .orElseGet(
                            () -> Reply.text(
                                    404,
                                    "The master does not know this process, or its worker is away. The log may be in the worker's work folder."));
        }
        return Reply.text(404, "There is no such page. The master's is at /, and its JSON at /api/v1/cluster.");
    }

    private static JsonNode view(String url, ClusterState cluster) {
        ObjectNode view = JsonNodeFactory.instance.objectNode().put("url", url);
        ArrayNode workers = view.putArray("workers");
        cluster.workers
                .values()
                .forEach(worker -> workers.addObject()
                        .put("id", worker.id)
                        .put("host", worker.host)
                        .put("state", worker.draining ? "DRAINING" : "ALIVE")
                        .put("cores", worker.cores)
                        .put("coresUsed", worker.cores - worker.freeCores())
                        .put("memoryMib", worker.memoryMib)
                        .put("memoryUsedMib", worker.memoryMib - worker.freeMemoryMib()));
        ArrayNode applications = view.putArray("applications");
        ArrayNode drivers = view.putArray("drivers");
        for (ProgramRecord known : cluster.programs.values()) {
            Program program = known.program;
            FromMaster.Status status = cluster.status(program.id());
            ArrayNode processes = (program.isDriver() ? drivers : applications)
                    .addObject()
                    .put("id", program.id())
                    .put("name", program.name())
                    .put("user", program.user())
                    .put("submitted", program.submittedMillis())
                    .put("state", status.state().name())
                    .put("detail", status.detail().lines().findFirst().orElse(""))
                    .put("cores", known.cores())
                    .put("memoryPerProcessMib", program.size().memoryMib())
                    .putArray("processes");
            known.allChildren()
                    .forEach(child -> processes
                            .addObject()
                            .put("number", child.number)
                            .put("worker", child.worker.id)
                            .put("cores", child.cores)
                            .put(
                                    "outcome",
                                    child.outcome == null
                                            ? null
                                            : child.outcome.lines().findFirst().orElse(""))
                            .put("logs", "logs/" + program.id() + "/" + child.number));
        }
        return view;
    }
}
