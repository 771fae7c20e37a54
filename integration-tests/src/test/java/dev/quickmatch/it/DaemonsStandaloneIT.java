package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/** The master, each worker and the drivers in network namespaces of their own. */
@OnDaemons
@Tag("slow")
class DaemonsStandaloneIT extends StandaloneJobs {
    private VirtualNetwork network;

    @BeforeAll
    void start(@TempDir Path home) throws Exception {
        network = new VirtualNetwork(home, List.of("master", "one", "two", "client"), false);
        cluster = StandaloneCluster.start(
                home, 2, (host, program) -> network.host(host).command(program), "master");
    }

    @AfterAll
    void stop() {
        try (VirtualNetwork unused = network) {
            cluster.close();
        }
    }

    @Test
    void theOperatorsAndTheFailuresPassWithTheirDriverOnAnotherHost() {
        Command.Result result = succeed(network.host("client")
                .command(Path.of(System.getProperty("java.home"), "bin", "java"))
                .with(
                        "-Xmx1g",
                        "-XX:TieredStopAtLevel=1",
                        "--add-opens=java.base/java.lang=ALL-UNNAMED",
                        "-Dcheckout=" + Checkout.ROOT,
                        "-cp",
                        System.getProperty("java.class.path"))
                .with(cluster.asJavaOptions().toArray())
                .with(InNamespace.class.getName())
                .within(Duration.ofMinutes(10)));

        assertThat(result.stdout()).containsPattern("\\d{2,} passed");
    }

    /** Runs the tests whose driver is their own JVM. */
    static final class InNamespace {
        public static void main(String[] args) {
            SummaryGeneratingListener listener = new SummaryGeneratingListener();
            LauncherFactory.create()
                    .execute(
                            LauncherDiscoveryRequestBuilder.request()
                                    .selectors(
                                            DiscoverySelectors.selectClass(StandaloneOperatorsIT.class),
                                            DiscoverySelectors.selectClass(StandaloneFailuresIT.class))
                                    .build(),
                            listener);
            listener.getSummary()
                    .getFailures()
                    .forEach(failure -> failure.getException().printStackTrace(System.out));
            System.out.println(listener.getSummary().getTestsSucceededCount() + " passed");
            System.exit(listener.getSummary().getTotalFailureCount() == 0 ? 0 : 1);
        }
    }
}
