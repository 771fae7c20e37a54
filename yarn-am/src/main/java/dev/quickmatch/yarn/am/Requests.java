package dev.quickmatch.yarn.am;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The requests that YARN has from one context, and which grants answer them. */
final class Requests {
    /**
     * How long requests insist on their hosts: two heartbeats of a node. Left to itself, YARN gives up on a host after as many
     * tries as there are nodes, which in a small cluster can be before it has tried that host.
     */
    static final long STRICT_MILLIS = 2000;

    /** A request for one container. Unless it is strict, its host is only a preference. */
    record Request(Optional<String> host, boolean strict) {
        static final Request ANYWHERE = new Request(Optional.empty(), false);

        static Request on(String host) {
            return new Request(Optional.of(host), true);
        }

        Request relaxed() {
            return new Request(host, false);
        }
    }

    private final Consumer<Command> commands;

    /** The most useful first. */
    private final List<Request> open = new ArrayList<>();

    private long sinceMillis;

    Requests(Consumer<Command> commands) {
        this.commands = commands;
    }

    int count() {
        return open.size();
    }

    /** Since when there have been any. */
    long sinceMillis() {
        return sinceMillis;
    }

    /** Gives the fewest commands that turn the open requests into these, of which the most useful come first. */
    void replace(List<Request> best, long nowMillis) {
        if (open.isEmpty()) {
            sinceMillis = nowMillis;
        }
        List<Request> wanted = best.stream()
                .map(request -> nowMillis - sinceMillis < STRICT_MILLIS ? request : request.relaxed())
                .toList();
        Map<Request, Integer> change = new LinkedHashMap<>();
        open.forEach(request -> change.merge(request, -1, Integer::sum));
        wanted.forEach(request -> change.merge(request, 1, Integer::sum));
        change.forEach((request, count) -> {
            for (int i = 0; i < Math.abs(count); i++) {
                commands.accept(count > 0 ? new Command.Ask(request) : new Command.Withdraw(request));
            }
        });
        open.clear();
        open.addAll(wanted);
    }

    /** Relaxes the requests whose hosts have had their chance. */
    void review(long nowMillis) {
        replace(List.copyOf(open), nowMillis);
    }

    /** Uses up a request that names the host, if there is one. */
    boolean takeOn(String host) {
        return take(open.indexOf(Request.on(host)))
                || take(open.indexOf(Request.on(host).relaxed()));
    }

    /** Uses up the least useful request, unless it insists on its host. */
    boolean takeElsewhere() {
        return !open.isEmpty() && !open.get(open.size() - 1).strict() && take(open.size() - 1);
    }

    private boolean take(int index) {
        if (index >= 0) {
            commands.accept(new Command.Withdraw(open.remove(index)));
        }
        return index >= 0;
    }
}
