package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Hosts on one switch, each with network, name, mount and process namespaces of its own. They share the machine's files,
 * and reach nothing but each other. All their processes end with this JVM. It needs Linux and root.
 */
final class VirtualNetwork implements AutoCloseable {
    private final Path hostsFile;
    private final boolean ownProcesses;
    private final Map<String, Host> hosts = new LinkedHashMap<>();
    private final Host networkSwitch;

    /** The first process of a host waits for the end of its input. The kernel ends the others with it. */
    record Host(String name, Command.Running holder, long firstPid) {
        Command command(Path program, Object... arguments) {
            // The number of a process that has ended may be another's, whose namespaces are the machine's.
            assertThat(holder.process().isAlive()).as("%s is up", name).isTrue();
            return Command.of(
                            Path.of("nsenter"),
                            "--target",
                            firstPid,
                            "--net",
                            "--uts",
                            "--mount",
                            "--pid",
                            "--wd=" + Checkout.ROOT,
                            program)
                    .with(arguments);
        }

        void shell(String script) {
            Command.Result result = command(Path.of("sh"), "-ec", script).run();
            assertThat(result.exitCode()).as("%s", result).isZero();
        }

        /** As a power failure would. */
        void crash() {
            holder.close();
        }
    }

    /** The n-th host has the address 10.77.0.n, from 1. */
    VirtualNetwork(Path folder, List<String> names) throws Exception {
        this(folder, names, true);
    }

    /** Without {@code ownProcesses} the hosts see each other's processes, which whoever starts them must then end. */
    VirtualNetwork(Path folder, List<String> names, boolean ownProcesses) throws Exception {
        this.ownProcesses = ownProcesses;
        List<String> lines = new ArrayList<>(List.of("127.0.0.1 localhost"));
        names.forEach(name -> lines.add("10.77.0." + lines.size() + " " + name));
        hostsFile = Files.write(folder.resolve("hosts"), lines);
        networkSwitch = start("switch");
        networkSwitch.shell("ip link add bridge0 type bridge; ip link set bridge0 up");
        for (String name : names) {
            Host host = start(name);
            hosts.put(name, host);
            Command.Result cable = Command.of(Path.of("nsenter"), "--target", networkSwitch.firstPid(), "--net")
                    .with(
                            "ip",
                            "link",
                            "add",
                            "name",
                            name,
                            "type",
                            "veth",
                            "peer",
                            "name",
                            "eth1",
                            "netns",
                            host.firstPid())
                    .run();
            assertThat(cable.exitCode()).as("%s", cable).isZero();
            networkSwitch.shell("ip link set dev " + name + " master bridge0 up");
            host.shell("ip address add 10.77.0." + hosts.size() + "/24 dev eth1; ip link set eth1 up");
        }
    }

    Host host(String name) {
        return hosts.get(name);
    }

    /** At the switch, so that the host's connections fall silent and are not closed. */
    void cutOff(String name) {
        networkSwitch.shell("ip link set dev " + name + " nomaster");
    }

    private Host start(String name) throws Exception {
        Command.Running holder = Command.of(Path.of("unshare"), "--net", "--uts", "--mount", "--fork", "--kill-child")
                .with(ownProcesses ? new Object[] {"--pid", "--mount-proc"} : new Object[0])
                .with(
                        "bash",
                        "-ec",
                        "hostname $0; mount --bind \"$1\" /etc/hosts; ip link set lo up; echo up; read",
                        name,
                        hostsFile)
                .startWithInput();
        Await.until(name + " is up", () -> {
            assertThat(holder.process().isAlive()).as("%s", holder.stderr()).isTrue();
            return holder.stdout().contains("up");
        });
        return new Host(
                name,
                holder,
                holder.process().children().findFirst().orElseThrow().pid());
    }

    @Override
    public void close() {
        hosts.values().stream()
                .filter(host -> host.holder().process().isAlive())
                .forEach(Host::crash);
        networkSwitch.crash();
    }
}
