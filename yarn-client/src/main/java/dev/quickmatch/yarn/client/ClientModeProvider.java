package dev.quickmatch.yarn.client;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.Redaction;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.driver.application.FailureReport;
import dev.quickmatch.driver.provider.ExecutorProvider;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Network;
import dev.quickmatch.net.Secret;
import dev.quickmatch.ui.UiProxy;
import dev.quickmatch.yarn.am.ApplicationMaster;
import dev.quickmatch.yarn.am.ClusterConfiguration;
import dev.quickmatch.yarn.am.Launch;
import dev.quickmatch.yarn.am.Outcome;
import dev.quickmatch.yarn.am.ToDriver;
import dev.quickmatch.yarn.am.ToMaster;
import dev.quickmatch.yarn.am.WebProxy;
import dev.quickmatch.yarn.am.YarnProvider;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Executors for a driver outside the cluster. Each context is an application, whose master negotiates for it. If the
 * master is lost, jobs go on with the executors that they have while YARN starts another.
 */
public final class ClientModeProvider extends YarnProvider {
    private static final Logger LOG = LoggerFactory.getLogger(ClientModeProvider.class);

    /** How long a master may take to unregister before the application is killed. */
    private static final Duration UNREGISTER_LIMIT = Duration.ofSeconds(20);

    private static final Duration FINISH_LIMIT = UNREGISTER_LIMIT.plusSeconds(10);

    private static final Duration FINISH_POLL = Duration.ofMillis(500);

    private final Settings settings;
    private final FinalStatus finalStatus;
    private final FinalStatus.Application ending = this::finish;
    private final Secret secret = Secret.generate();
    private volatile @Nullable Session session;
    private volatile Outcome atBest = Outcome.SUCCESS;
    private volatile boolean expectsClose;
    private boolean finished;

    private record Session(Cluster cluster, Network network, MasterLink master, SubmittedApplication application) {}

    /** Takes every YARN master URL, except in a JVM that is itself a master. */
    public static final class Factory implements ExecutorProvider.Factory {
        @Override
        public boolean supports(Master master) {
            return master instanceof Master.Yarn && !ApplicationMaster.hostsDriver();
        }

        @Override
        public Set<Ability> abilities() {
            return ABILITIES;
        }

        @Override
        public ExecutorProvider create(Settings settings, LocalResources resources) {
            return new ClientModeProvider(settings, FinalStatus.OF_THIS_JVM);
        }
    }

    private ClientModeProvider(Settings settings, FinalStatus finalStatus) {
        this.settings = settings;
        this.finalStatus = finalStatus;
    }

    @Override
    public Application start(Listener driver) throws IOException {
        requireClientMode();
        Session started = submit(Cluster.find(settings, System.getenv()), driver);
        session = started;
        finalStatus.submitted(ending);
        SubmittedApplication application = started.application();
        Optional<Outcome> early = application.awaitEndOr(started.master().ready());
        if (early.isPresent()) {
            throw new UsageException(explain(application, early.get()));
        }
        return new Application(
                application.id(), settings.get(Keys.EXECUTOR_INSTANCES), settings.get(Keys.EXECUTOR_CORES));
    }

    private void requireClientMode() {
        Master.DeployMode mode =
                settings.find(Keys.MASTER).orElse(null) instanceof Master.Yarn yarn && yarn.impliedMode() != null
                        ? yarn.impliedMode()
                        : settings.get(Keys.DEPLOY_MODE);
        if (mode == Master.DeployMode.CLUSTER) {
            throw new UsageException("A running program cannot move itself into the cluster. Start it with "
                    + "spark-submit --master yarn-cluster, or set the master to yarn-client.");
        }
    }

    private Session submit(Cluster cluster, Listener driver) throws IOException {
        String host = host(cluster);
        String bindHost = bindHost(cluster);
        Address forExecutors = driver.listen(host, bindHost, secret);
        MasterLink master = new MasterLink(news -> pass(news, driver), reason -> masterLeft(reason, driver));
        Network network = new Network(secret, settings);
        try {
            int port = network.listen(new Address(bindHost, 0), ToDriver.class, ToMaster.class, master::accept);
            Launch.Driver remote = new Launch.Driver.Remote(new Address(host, port), forExecutors);
            Submission submission = new Submission(cluster, settings, remote, secret);
            return new Session(
                    cluster,
                    network,
                    master,
                    submission.submit(finalStatus.hasLauncher() ? System.err::println : LOG::info));
        } catch (IOException | RuntimeException e) {
            network.close();
            throw e;
        }
    }

    @Override
    protected void send(ToMaster message) {
        requireNonNull(session).master().send(message);
    }

    @Override
    protected void doom(Outcome outcome) {
        atBest = outcome;
    }

    /** Only YARN knows whether another master will come, and it cannot be asked on a network thread. */
    private void masterLeft(String reason, Listener driver) {
        Session current = session;
        if (expectsClose || current == null) {
            return;
        }
        SubmittedApplication application = current.application();
        String loss = application.id() + " has lost its ApplicationMaster: " + reason + ".";
        LOG.warn("{} Jobs carry on if YARN starts another.", loss);
        var unused = BackgroundCall.call(
                        "master-lost",
                        () -> application.awaitEndOr(current.master().ready()).map(end -> explain(application, end)))
                .exceptionally(failure -> Optional.of(
                        loss + " YARN does not say whether another will come: " + FailureReport.summary(failure)))
                .thenAccept(failure -> failure.ifPresent(driver::failed));
    }

    private String explain(SubmittedApplication application, Outcome outcome) {
        return application.id() + " ended as " + outcome.status() + ": "
                + Redaction.redact(settings, outcome.explained(false)) + "\n" + application.logsAdvice();
    }

    @Override
    public Optional<UiProxy> uiProxy() {
        return Optional.ofNullable(session)
                .map(current -> WebProxy.of(
                        current.cluster().configuration(),
                        current.application().id(),
                        host(current.cluster()),
                        bindHost(current.cluster()),
                        url -> current.master().send(new ToMaster.Tracking(url))));
    }

    private String host(Cluster cluster) {
        return settings.find(Keys.DRIVER_HOST)
                .or(() -> Optional.ofNullable(System.getenv("SPARK_LOCAL_IP")).filter(ip -> !ip.isBlank()))
                .orElse(cluster.localAddress());
    }

    private String bindHost(Cluster cluster) {
        return settings.find(Keys.DRIVER_BIND_ADDRESS).orElseGet(() -> host(cluster));
    }

    @Override
    public Map<String, String> racksOf(Collection<String> hosts) {
        Session current = session;
        return current == null
                ? Map.of()
                : ClusterConfiguration.racksOf(current.cluster().configuration(), hosts);
    }

    @Override
    public void stop(int exitCode) {
        Session current = session;
        if (current != null) {
            expectsClose = true;
            atBest = atBest.orIfSucceeded(Outcome.exited(exitCode));
            current.master().send(new ToMaster.ContextStopped());
            finalStatus.contextStopped(ending);
        }
    }

    /** A second caller waits for the first, so that the JVM does not halt in between. */
    private synchronized void finish(Outcome programs) {
        if (finished) {
            return;
        }
        finished = true;
        expectsClose = true;
        Session current = requireNonNull(session);
        Outcome outcome = programs.orIfSucceeded(atBest);
        // YARN's client would keep an exiting JVM for a quarter of an hour if the cluster were down.
        try (Network unused = current.network()) {
            Outcome recorded = BackgroundCall.call("finish", () -> end(current, outcome))
                    .orTimeout(FINISH_LIMIT.toMillis(), TimeUnit.MILLISECONDS)
                    .join();
            if (outcome.succeeded() && !recorded.succeeded()) {
                LOG.warn(
                        "The program has succeeded, but YARN has recorded {} as {}: {}",
                        current.application().id(),
                        recorded.status(),
                        recorded.diagnostics());
            }
        } catch (CompletionException e) {
            LOG.warn("Cannot end {}: {}", current.application().id(), String.valueOf(e.getCause()));
        }
    }

    /** Through a master, since only it can give YARN a status other than KILLED. One that is on its way is awaited. */
    private static Outcome end(Session session, Outcome outcome) throws IOException, InterruptedException {
        MasterLink master = session.master();
        SubmittedApplication application = session.application();
        if (outcome.status() == FinalApplicationStatus.KILLED ? master.hasMaster() : master.hasHadMaster()) {
            master.send(new ToMaster.Finish(outcome));
            long startNanos = System.nanoTime();
            do {
                master.awaitLoss(FINISH_POLL);
            } while (application.poll().isEmpty() && System.nanoTime() - startNanos < UNREGISTER_LIMIT.toNanos());
        }
        if (application.poll().isEmpty()) {
            application.kill("The driver has ended. " + outcome.diagnostics());
        }
        Outcome recorded = application.awaitEnd();
        application.cleanUp();
        return recorded;
    }
}
