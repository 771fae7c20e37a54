package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** A secured cluster of its own, from {@code bin/mini-cluster --kerberos}: Hadoop's login is one for a whole JVM. */
@Tag("slow")
@Isolated
class KerberosIT {
    private static final int TOKEN_LIFETIME_MILLIS = 25_000;
    private static final String HOME = "/user/analyst/";
    private static final Map<String, String> LOGGED_IN = new HashMap<>();

    private static Command.Running cluster;
    private static long lines;

    @BeforeAll
    static void startCluster() throws Exception {
        lines = Files.readAllLines(Checkout.ROOT.resolve("LICENSE")).size();
        Command command = Command.script("mini-cluster", "--kerberos", "--put", "LICENSE");
        for (String key : List.of("max-lifetime", "renew-interval")) {
            command.with("--conf", "dfs.namenode.delegation.token." + key + "=" + TOKEN_LIFETIME_MILLIS);
        }
        // A token is checked when a connection is made, and not again.
        cluster =
                command.with("--conf", "ipc.client.connection.maxidletime=1000").start();
        Await.until(
                "the cluster is up",
                () -> cluster.stdout().endsWith("\n") || !cluster.process().isAlive());
        Pattern.compile("(\\w+)='([^']*)'")
                .matcher(cluster.stdout())
                .results()
                .forEach(variable -> LOGGED_IN.put(variable.group(1), variable.group(2)));
        assertThat(LOGGED_IN).as(cluster::stderr).containsKey("KEYTAB");
    }

    @AfterAll
    static void stopCluster() {
        try (Command.Running ending = cluster) {
            ending.process().destroy();
            ending.await();
        }
    }

    private static Command submit(String master, String job, Object... options) {
        Command command = Command.script(
                        "spark-submit", "--master", master, "--class", "jobs." + job, "--num-executors", 1)
                .with(
                        "--driver-memory",
                        "256m",
                        "--executor-memory",
                        "256m",
                        "--driver-java-options",
                        TestCluster.QUICK_START)
                .with("--conf", "spark.executor.extraJavaOptions=" + TestCluster.QUICK_START)
                .with(options)
                .with(Checkout.JOBS_JAR);
        LOGGED_IN.forEach(command::env);
        return command;
    }

    private static Command loggedOut(Command command) {
        return command.env("KRB5CCNAME", LOGGED_IN.get("KRB5CCNAME") + ".none");
    }

    private static Command withKeytab(String master, String job) {
        return loggedOut(submit(master, job, "--principal", "analyst", "--keytab", LOGGED_IN.get("KEYTAB")));
    }

    private static Command.Result succeed(Command.Result result) {
        assertThat(result.exitCode()).as("%s", result).isZero();
        return result;
    }

    @Test
    void jobsRunOnATicketOrAsAnotherUserAndWithAKeytabOutliveTheirTokensAndTheirMaster() {
        succeed(submit("yarn-cluster", "CopyAsUser", "--proxy-user", "guest")
                .with(HOME + "LICENSE", "/user/proxied")
                .run());
        try (Command.Running inCluster = withKeytab("yarn-cluster", "OutliveTokens")
                        .with("LICENSE", "cluster", true)
                        .start();
                Command.Running inClient = withKeytab("yarn-client", "OutliveTokens")
                        .with("LICENSE", "client", false)
                        .start()) {
            succeed(inClient.await());
            succeed(inCluster.await());
        }

        List<String> copies =
                List.of("copy", "client/second", "client/third", "cluster/second", "cluster/third", "cluster/fourth");
        Command.Result onATicket = succeed(submit("yarn-client", "CopyAsUser")
                .with("LICENSE")
                .with(copies.toArray())
                .with("/user/proxied")
                .run());

        assertThat(onATicket.stdout().lines())
                .containsExactlyElementsOf(Stream.concat(
                                copies.stream().map(copy -> copy + ": " + lines + " lines of analyst"),
                                Stream.of("/user/proxied: " + lines + " lines of guest"))
                        .toList());
    }

    @Test
    void withoutCredentialsTheMessageSaysHowToLogIn() {
        for (String master : List.of("yarn-cluster", "local[1]")) {
            Command.Result result = loggedOut(submit(master, "CopyAsUser"))
                    .with("LICENSE", "never")
                    .run();

            assertThat(result.exitCode()).isOne();
            assertThat(result.stderr()).contains("Kerberos", "Log in with kinit", "--keytab");
        }
    }

    @Test
    void aKeytabOfAnotherPrincipalIsNamed() {
        Command.Result result = submit(
                        "yarn-client", "CopyAsUser", "--principal", "guest", "--keytab", LOGGED_IN.get("KEYTAB"))
                .run();

        assertThat(result.stderr())
                .startsWith("Cannot log in as guest from ")
                .contains("no key of that principal")
                .hasLineCount(1);
    }
}
