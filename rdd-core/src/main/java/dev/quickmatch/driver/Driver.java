package dev.quickmatch.driver;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.base.Unreachable;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Logging;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.SecurityKeys;
import dev.quickmatch.config.SettingWarnings;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StorageKeys;
import dev.quickmatch.config.UiKeys;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.events.EventWriter;
import dev.quickmatch.executor.FilesRoot;
import dev.quickmatch.io.FileSystems;
import dev.quickmatch.io.HadoopSettings;
import dev.quickmatch.memory.LocalFolders;
import dev.quickmatch.plan.Lineage;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.scheduler.Policy;
import dev.quickmatch.security.Login;
import dev.quickmatch.security.TokenSupply;
import dev.quickmatch.security.Tokens;
import dev.quickmatch.ui.Monitor;
import java.io.IOException;
import java.net.URI;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** One application, from the creation of its context to the stop. Safe for any thread. */
public final class Driver {
    /** Where the running context was made. A JVM has one at a time, as its files and its YARN application are one. */
    private static final AtomicReference<@Nullable String> RUNNING = new AtomicReference<>();

    private final Object context;
    private final Master master;
    private final LocalFolders folders;
    private final FileSystems fileSystems = new FileSystems();
    private final LocalProperties localProperties = new LocalProperties();
    private final Accumulators accumulators = new Accumulators();
    private final ApplicationFiles files;
    private final Fleet fleet;
    private final Codecs codecs;
    private final SharedPieces pieces;
    private final Lineage lineage;
    private final Jobs jobs;
    private final Persistence persistence;
    private final TokenSupply tokens;
    private final Monitor monitor;
    private final Settings settings;
    private final int defaultParallelism;
    private final Thread shutdownHook = new Thread(() -> stop(0), "quickmatch-shutdown");
    private final Object stopLock = new Object();
    private volatile boolean stopped;
    private @Nullable Configuration hadoopConfiguration;

    /**
     * Throws {@code SparkException} if the settings are wrong, or the cluster cannot be used.
     *
     * @param context the API's object for this application, which its RDDs hand out
     */
    public static Driver start(Settings settings, Object context) {
        Logging.configure();
        if (TaskContext.get() != null) {
            throw Dataset.usedInTask();
        }
        String other = RUNNING.compareAndExchange(null, CallSite.current());
        if (other != null) {
            throw Sneaky.rethrow(new SparkException("Only one context can run in a JVM. Stop the first: " + other));
        }
        Driver driver = null;
        try {
            driver = new Driver(settings, context);
            driver.startMonitor();
            driver.supplyNamedTokens();
            settings.find(StorageKeys.CHECKPOINT_DIR).ifPresent(driver.persistence::setCheckpointFolder);
            return driver;
        } catch (Exception | Error e) {
            if (driver != null) {
                driver.stop(1);
            }
            RUNNING.set(null);
            throw Sneaky.rethrow(
                    e instanceof UsageException ? new SparkException(String.valueOf(e.getMessage()), e) : e);
        }
    }

    private Driver(Settings given, Object context) throws IOException {
        this.context = context;
        given.validate();
        master = given.get(Keys.MASTER);
        given.get(Keys.APP_NAME);
        // Throws if no task could run.
        given.slots(coresPerExecutor(given));
        // Before the log level can hide them.
        SettingWarnings.log(given);
        given.find(Keys.LOG_LEVEL).ifPresent(Logging::setLevel);
        if (SecurityKeys.namesIdentity(given)) {
            Login.establish(given, HadoopSettings.load(given));
        }
        folders = LocalFolders.of(given);
        monitor = new Monitor(given);
        Recorder recorder = new Recorder(monitor, given);
        Fleet started = null;
        try {
            files = new ApplicationFiles(given, folders, fileSystems, !(master instanceof Master.Yarn));
            FilesRoot.set(files.root());
            codecs = new Codecs(files.loader(), given);
            pieces = new SharedPieces(given, codecs, folders);
            started = new Fleet(
                    given,
                    Policy.of(given, files.pools()),
                    new UserCode(codecs, accumulators, isLocal()),
                    pieces,
                    files.root(),
                    recorder);
            ExecutorProvider provider = provider(given, started.gate());
            ExecutorProvider.Application application = started.start(provider);
            int cores = application.executors() * application.coresPerExecutor();
            Settings named = given.with(Keys.APP_ID, application.id());
            settings = provider.attemptId()
                    .map(id -> named.with(Keys.ATTEMPT_ID, id))
                    .orElse(named);
            defaultParallelism = given.find(Keys.DEFAULT_PARALLELISM).orElse(isLocal() ? cores : Math.max(2, cores));
        } catch (Exception | Error e) {
            try (folders;
                    fileSystems) {
                if (started != null) {
                    started.stop(1);
                }
            }
            throw e;
        }
        fleet = started;
        Coordinator coordinator = fleet.coordinator();
        jobs = new Jobs(this, fleet, recorder);
        persistence = new Persistence(this, coordinator);
        lineage = new Lineage(shuffle -> {
            int id = shuffle.shuffle();
            Unreachable.then(shuffle, () -> coordinator.tell(scheduler -> scheduler.dropShuffle(id)));
        });
        tokens = new TokenSupply(
                given,
                fresh -> coordinator.tellExecutorsAlways(
                        new ToExecutor.FreshTokens(fleet.gate().secret().seal(fresh))));
        if (!isLocal()) {
            fileSystems.watchWith(tokens::cover);
            files.shipWith((archive, jar) ->
                    coordinator.tellExecutorsAlways(new ToExecutor.AddFile(pieces.addFile(archive), jar)));
        }
        Runtime.getRuntime().addShutdownHook(shutdownHook);
    }

    private void startMonitor() throws IOException {
        // Hadoop's login takes longer than a small local job.
        String user = master instanceof Master.Yarn
                ? UserGroupInformation.getCurrentUser().getShortUserName()
                : System.getProperty("user.name");
        EventWriter log = settings.get(UiKeys.EVENT_LOG)
                ? EventWriter.open(
                        settings.get(UiKeys.EVENT_LOG_DIR),
                        settings.get(Keys.APP_ID),
                        HadoopSettings.of(hadoopConfiguration()),
                        fileSystems)
                : null;
        monitor.start(Recorder.application(settings, user), log, fleet.gateway().orElse(null));
    }

    /** Tasks may open these file systems without the driver's knowledge. */
    private void supplyNamedTokens() throws IOException {
        if (master instanceof Master.Yarn && Login.hasTicket()) {
            Configuration configuration = new Configuration(hadoopConfiguration());
            for (URI root : Tokens.named(settings, configuration)) {
                tokens.cover(root, configuration);
            }
        }
    }

    private int coresPerExecutor(Settings given) {
        if (master instanceof Master.Local local) {
            return local.threads();
        }
        return master instanceof Master.LocalCluster cluster ? cluster.cores() : given.get(Keys.EXECUTOR_CORES);
    }

    private ExecutorProvider provider(Settings given, ExecutorGate gate) {
        if (master instanceof Master.Local local) {
            return new LocalProvider(local, given, files.loader(), folders, gate);
        }
        return master instanceof Master.LocalCluster cluster
                ? new ChildJvmProvider(cluster, given, files.initialJars(), folders, gate)
                : Fleet.plugIn(master, given);
    }

    public Object context() {
        return context;
    }

    public Settings settings() {
        return settings;
    }

    public Optional<String> uiUrl() {
        return monitor.url();
    }

    public boolean isLocal() {
        return master instanceof Master.Local;
    }

    public boolean isStopped() {
        return stopped;
    }

    public int defaultParallelism() {
        return defaultParallelism;
    }

    public LocalProperties localProperties() {
        return localProperties;
    }

    public Accumulators accumulators() {
        return accumulators;
    }

    public ApplicationFiles files() {
        return files;
    }

    public Jobs jobs() {
        return jobs;
    }

    public Persistence persistence() {
        return persistence;
    }

    public Codecs codecs() {
        return codecs;
    }

    /** The program may change it. Each read and each save takes it as it then is. */
    public synchronized Configuration hadoopConfiguration() {
        if (hadoopConfiguration == null) {
            hadoopConfiguration = HadoopSettings.load(settings);
        }
        return hadoopConfiguration;
    }

    public void setLogLevel(String level) {
        Logging.setLevel(level);
        fleet.gate().setLogLevel(level);
    }

    public <T extends @Nullable Object> Broadcast<T> broadcast(T value) {
        checkRunning();
        return BroadcastHandle.of(value, pieces, fleet.coordinator());
    }

    /** What the thread has set with {@code setCallSite}, or else the program's line. */
    String callSite() {
        String given = localProperties.get(LocalProperties.CALL_SITE);
        return given != null ? given : CallSite.current();
    }

    Lineage lineage() {
        return lineage;
    }

    Coordinator coordinator() {
        return fleet.coordinator();
    }

    FileSystems fileSystems() {
        return fileSystems;
    }

    public void checkRunning() {
        if (stopped) {
            throw new IllegalStateException("This context has been stopped. Create another, and make the RDDs anew.");
        }
        if (TaskContext.get() != null) {
            throw Dataset.usedInTask();
        }
    }

    /** Returns when everything is released, also if another thread is doing the stopping. */
    public void stop(int exitCode) {
        synchronized (stopLock) {
            if (stopped) {
                return;
            }
            stopped = true;
            try (folders;
                    fileSystems;
                    tokens;
                    monitor) {
                fleet.stop(exitCode);
            } finally {
                RUNNING.set(null);
            }
        }
        try {
            Runtime.getRuntime().removeShutdownHook(shutdownHook);
        } catch (IllegalStateException e) {
            // The JVM is shutting down, perhaps through this very hook.
        }
    }
}
