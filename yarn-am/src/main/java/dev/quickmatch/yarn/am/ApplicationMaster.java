package dev.quickmatch.yarn.am;

import dev.quickmatch.config.AllocationKeys;
import dev.quickmatch.config.HistoryKeys;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Logging;
import dev.quickmatch.config.Redaction;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.Version;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Secret;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PrivilegedExceptionAction;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.yarn.api.protocolrecords.RegisterApplicationMasterResponse;
import org.apache.hadoop.yarn.api.records.ApplicationAttemptId;
import org.apache.hadoop.yarn.api.records.ContainerId;
import org.apache.hadoop.yarn.exceptions.InvalidLabelResourceRequestException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The process in an application's first container. It gets executors for a driver, which is a {@link HostedDriver} or
 * a {@link RemoteDriver}, and tells YARN how that driver ended.
 *
 * <p>Telling YARN forbids another attempt. So a master that is killed, or that has lost the ResourceManager, says nothing
 * and leaves the staged files for its successor.
 */
public final class ApplicationMaster {
    static {
        Logging.configure();
    }

    private static final Logger LOG = LoggerFactory.getLogger(ApplicationMaster.class);

    private final LaunchContexts contexts;
    private final Configuration configuration;
    private final Heartbeat heartbeat = new Heartbeat();
    private final AtomicInteger pools = new AtomicInteger();
    private final CompletableFuture<Ending> ending = new CompletableFuture<>();
    private final NodeManagerCalls nodes;

    /** Who holds the master's tokens. A hosted program may log in as somebody else. */
    private final UserGroupInformation owner;

    private boolean finished;

    /** Those of each context, in which a hosted program may have put secrets of its own. */
    private final List<Settings> contextSettings = new CopyOnWriteArrayList<>();

    /** @param removeStaging false if the submitter is known to do it, which saves starting a client of HDFS */
    record Ending(Outcome outcome, boolean removeStaging) {}

    private ApplicationMaster(LaunchContexts contexts) throws IOException {
        this.owner = UserGroupInformation.getCurrentUser();
        this.contexts = contexts;
        this.configuration = ClusterConfiguration.load(contexts.launch().settings());
        this.nodes = new NodeManagerCalls(configuration);
    }

    public static void main(String[] args) throws IOException {
        Launch launch;
        try (InputStream in = Files.newInputStream(Path.of(ContainerLayout.APPLICATION, ContainerLayout.LAUNCH))) {
            launch = Launch.read(in);
        }
        launch.settings().find(Keys.LOG_LEVEL).ifPresent(Logging::setLevel);
        LaunchContexts contexts = new LaunchContexts(
                launch, Archives.fromEnvironment(), ContainerCredentials.logInMaster(launch.settings()));
        System.exit(new ApplicationMaster(contexts).run(launch).exitCode());
    }

    /** Whether this JVM is a master that runs the user's {@code main}. */
    public static boolean hostsDriver() {
        return HostedDriver.current().isPresent();
    }

    /** A hosted program may have named the history server in its own settings. */
    private String historyUrl() {
        Settings settings = contextSettings.isEmpty()
                ? contexts.launch().settings()
                : contextSettings.get(contextSettings.size() - 1);
        return HistoryKeys.urlOf(attempt().getApplicationId().toString(), settings);
    }

    private Outcome run(Launch launch) {
        heartbeat.start(owner, configuration, ContainerEnvironment.host(), failure -> {
            LOG.error("Heartbeats to the ResourceManager have failed", failure);
            end(Outcome.failed(explainBreak(failure)));
        });
        Runnable afterFinish = () -> {};
        try {
            if (launch.driver() instanceof Launch.Driver.Hosted hosted) {
                System.err.println("Quickmatch " + Version.quickmatch() + " runs " + hosted.mainClass() + " on "
                        + ContainerEnvironment.host() + " with Java " + Runtime.version() + ", as " + attempt() + ".");
                HostedDriver.start(this, launch, hosted);
            } else if (launch.driver() instanceof Launch.Driver.Remote remote) {
                afterFinish = RemoteDriver.connect(this, launch.settings(), remote)::disconnect;
            }
        } catch (RuntimeException | LinkageError e) {
            end(Outcome.threw(e));
        }
        Outcome outcome = finish();
        afterFinish.run();
        return outcome;
    }

    /** Only the first line of a ResourceManager's exception is news; the rest is its own stack trace. */
    private static String explainBreak(Throwable failure) {
        String said = failure.toString().lines().findFirst().orElse("");
        return failure instanceof InvalidLabelResourceRequestException
                ? "YARN refuses the executors' node label. Set " + AllocationKeys.NODE_LABEL.key()
                        + " to one that the queue may use. YARN says: " + said
                : "The ApplicationMaster cannot go on with the ResourceManager: " + said;
    }

    /** Starts keeping executors for a context. Throws {@code UsageException} if the queue can never grant one. */
    ExecutorPool openPool(Settings settings, Address driver, Consumer<ToDriver> listener) {
        contextSettings.add(settings);
        LaunchContexts.Jvm jvm = LaunchContexts.Jvm.executor(settings)
                .withPlaceholder("APP_ID", attempt().getApplicationId().toString());
        RegisterApplicationMasterResponse registration = heartbeat.awaitRegistration();
        jvm.size()
                .requireWithin(
                        registration.getMaximumResourceCapability(), "queue \"" + registration.getQueue() + "\"");
        ExecutorPool.Plan plan = new ExecutorPool.Plan(
                pools.incrementAndGet(), attempt().getAttemptId(), settings, contexts, jvm, driver);
        ExecutorPool pool = new ExecutorPool(plan, heartbeat, nodes, listener);
        heartbeat.subscribe(pool);
        return pool;
    }

    /** Decides how the application ends, unless that is already decided. Does not block. */
    void end(Ending how) {
        ending.complete(how);
    }

    void end(Outcome outcome) {
        end(new Ending(outcome, true));
    }

    /** Waits for {@link #end}, and returns once YARN has the outcome. Safe to call from several threads. */
    Outcome finish() {
        Ending how = ending.join();
        finishOnce(how);
        return how.outcome();
    }

    private synchronized void finishOnce(Ending how) {
        if (finished) {
            return;
        }
        finished = true;
        // Made first, since it quotes the end of the log.
        Outcome complete = Diagnostics.forYarn(how.outcome(), contexts.launch());
        Outcome forYarn = new Outcome(complete.status(), redacted(complete.diagnostics()));
        if (!how.outcome().succeeded()) {
            LOG.error("{}", redacted(how.outcome().diagnostics()));
        }
        System.err.println("The application has ended: " + how.outcome().status() + ".");
        try {
            // In this order: a further attempt, which is possible until we unregister, would need the files.
            heartbeat.unregister(forYarn, historyUrl());
            if (how.removeStaging()) {
                owner.doAs((PrivilegedExceptionAction<Boolean>) this::removeStaging);
            }
        } catch (CompletionException e) {
            LOG.error("Cannot unregister from the ResourceManager", e.getCause());
        } catch (IOException | InterruptedException e) {
            LOG.warn("Cannot remove {}", contexts.launch().stagingFolder(), e);
        }
    }

    private boolean removeStaging() throws IOException {
        URI folder = URI.create(contexts.launch().stagingFolder());
        try (FileSystem files = FileSystem.newInstance(folder, configuration)) {
            return files.delete(new org.apache.hadoop.fs.Path(folder), true);
        }
    }

    private String redacted(String text) {
        String safe = Redaction.redact(contexts.launch().settings(), text);
        for (Settings settings : contextSettings) {
            safe = Redaction.redact(settings, safe);
        }
        return safe;
    }

    ApplicationAttemptId attempt() {
        return ContainerId.fromString(ContainerEnvironment.variable("CONTAINER_ID"))
                .getApplicationAttemptId();
    }

    Secret secret() {
        return contexts.credentials().secret();
    }

    Configuration configuration() {
        return configuration;
    }
}
