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
     * YARN gives up on a preferred host after as many tries as there are nodes, which in a small cluster can be before
     * it has tried that host. A misplaced grant that comes this soon shows a cluster with room, so asking again is cheap.
     */
    static final long CHOOSY_MILLIS = 2000;

    /** Bounds the asking again, for hosts that are full or have no NodeManager. */
    static final int CHOOSY_ROUNDS = 10;

    /** A request for one container. A host is a preference, which YARN relaxes after a while. */
    record Request(Optional<String> host) {
        static final Request ANYWHERE = new Request(Optional.empty());

        static Request on(String host) {
            return new Request(Optional.of(host));
        }
    }

    private final Consumer<Command> commands;

    /** The most useful first. */
    private final List<Request> open = new ArrayList<>();

    private long sinceMillis;
    private int roundsRefused;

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
    void replace(List<Request> wanted, long nowMillis) {
        if (open.isEmpty()) {
            sinceMillis = nowMillis;
            roundsRefused = 0;
        }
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

    /** Uses up a request that names the host, if there is one. */
    boolean takeOn(String host) {
        return take(open.indexOf(Request.on(host)));
    }

    /** Uses up the least useful request, unless it is worth waiting for a better host. */
    boolean takeElsewhere(long nowMillis) {
        boolean choosy = roundsRefused < CHOOSY_ROUNDS && nowMillis - sinceMillis < CHOOSY_MILLIS;
        return (!choosy || open.contains(Request.ANYWHERE)) && take(open.size() - 1);
    }

    /** Call it after refusing grants. The scheduler has counted them against the requests, which must be sent afresh. */
    void renew() {
        roundsRefused++;
        open.forEach(request -> commands.accept(new Command.Withdraw(request)));
        open.forEach(request -> commands.accept(new Command.Ask(request)));
    }

    private boolean take(int index) {
        if (index >= 0) {
            commands.accept(new Command.Withdraw(open.remove(index)));
        }
        return index >= 0;
    }
}
