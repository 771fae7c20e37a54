package dev.quickmatch.driver.application;

import dev.quickmatch.base.ApplicationStatus;
import dev.quickmatch.base.Failures;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.base.Unreachable;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.codec.closure.InteractiveProgram;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Logging;
import dev.quickmatch.config.SecurityKeys;
import dev.quickmatch.config.SettingWarnings;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StorageKeys;
import dev.quickmatch.config.UiKeys;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.driver.coordination.Accumulators;
import dev.quickmatch.driver.coordination.BroadcastHandle;
import dev.quickmatch.driver.coordination.CallSites;
import dev.quickmatch.driver.coordination.Coordinator;
import dev.quickmatch.driver.coordination.EventRecorder;
import dev.quickmatch.driver.coordination.JobSubmitter;
import dev.quickmatch.driver.coordination.Lifecycle;
import dev.quickmatch.driver.coordination.LocalProperties;
import dev.quickmatch.driver.coordination.SchedulerBackend;
import dev.quickmatch.driver.coordination.SharedPieces;
import dev.quickmatch.driver.coordination.UserCodeRunner;
import dev.quickmatch.driver.operations.Checkpoints;
import dev.quickmatch.driver.operations.Persistence;
import dev.quickmatch.driver.operations.RddContext;
import dev.quickmatch.driver.operations.SaveJobs;
import dev.quickmatch.driver.provider.ExecutorProvider;
import dev.quickmatch.driver.provider.ExecutorProvider.Ability;
import dev.quickmatch.driver.provider.Providers;
import dev.quickmatch.events.EventWriter;
import dev.quickmatch.executor.FilesRoot;
import dev.quickmatch.history.History;
import dev.quickmatch.history.LiveHistory;
import dev.quickmatch.io.HadoopAccess;
import dev.quickmatch.io.HadoopSettings;
import dev.quickmatch.io.SharedStoreFolders;
import dev.quickmatch.memory.LocalFolders;
import dev.quickmatch.plan.LineageBuilder;
import dev.quickmatch.plan.StageBuilder;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.scheduler.SchedulerPolicy;
import dev.quickmatch.security.Login;
import dev.quickmatch.security.TokenSupply;
import dev.quickmatch.security.Tokens;
import dev.quickmatch.ui.Monitor;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.security.UserGroupInformation;
import org.jspecify.annotations.Nullable;

/**
 * One application, from the creation of its context to the stop. It makes the driver's parts, hands each its
 * collaborators, and closes them. Only an API holds it. Safe for any thread.
 */
public final class Driver {
    /**
     * Where the running context was made. A JVM has one at a time, since {@link FilesRoot} and the cluster's
     * application belong to the whole JVM.
     */
    private static final AtomicReference<@Nullable String> RUNNING = new AtomicReference<>();

    private final Lifecycle lifecycle = new Lifecycle();
    private final LiveHistory history = new LiveHistory();
    private final Accumulators accumulators = new Accumulators();
    private final Thread shutdownHook = new Thread(() -> stop(0), "quickmatch-shutdown");
    private final LocalProperties localProperties;
    private final Set<Ability> abilities;
    private final LocalFolders folders;
    private final HadoopAccess hadoop;
    private final Monitor monitor;
    private final ApplicationFiles files;
    private final SharedPieces pieces;
    private final SchedulerBackend backend;
    private final TokenSupply tokens;
    private final Settings settings;
    private final JobSubmitter jobs;
    private final RddContext rdds;
    private volatile @Nullable SharedStoreFolders store;

    /**
     * Throws the API's exception if the settings are wrong, or the cluster cannot be used.
     *
     * @param apiPackages where the API's classes are, so that call sites can name the program's line that called them
     */
    public static Driver start(Settings settings, Set<String> apiPackages) {
        Lifecycle.checkNotInTask();
        LocalProperties properties = new LocalProperties();
        CallSites callSites = new CallSites(apiPackages, properties);
        String other = RUNNING.compareAndExchange(null, callSites.programLine());
        if (other != null) {
            throw Failures.raise("Only one context can run in a JVM. Stop the first: " + other);
        }
        Driver driver = null;
        try {
            driver = new Driver(settings, prepare(settings), properties, callSites);
            driver.startMonitoring();
            driver.supplyNamedTokens();
            if (driver.shipsInitialFiles()) {
                driver.files.shipInitialFiles();
            }
            driver.openStore();
            settings.find(StorageKeys.CHECKPOINT_DIR).ifPresent(driver.rdds.checkpoints()::setFolder);
            ApplicationStatus.RUNNING.report(driver.settings.get(Keys.APP_ID));
            return driver;
        } catch (Exception | Error e) {
            if (driver != null) {
                driver.stop(1);
            }
            RUNNING.set(null);
            throw e instanceof UsageException ? Failures.raise(String.valueOf(e.getMessage()), e) : Sneaky.rethrow(e);
        }
    }

    /**
     * Checks the settings, and applies those that hold for the whole JVM. Nothing is opened that would need closing.
     */
    private static ExecutorProvider.Factory prepare(Settings settings) throws IOException {
        settings.validate();
        ExecutorProvider.Factory factory = Providers.of(settings);
        settings.get(Keys.APP_NAME);
        // Throws if no task could run.
        settings.slots(factory.coresPerExecutor(settings));
        // The warnings come first, since the log level could hide them.
        SettingWarnings.log(settings);
        settings.find(Keys.LOG_LEVEL).ifPresent(Logging::setLevel);
        if (SecurityKeys.namesIdentity(settings)) {
            Login.establish(settings, HadoopSettings.load(settings));
        }
        return factory;
    }

    private Driver(
            Settings given, ExecutorProvider.Factory factory, LocalProperties localProperties, CallSites callSites)
            throws IOException {
        this.localProperties = localProperties;
        abilities = factory.abilities();
        folders = LocalFolders.of(given);
        hadoop = new HadoopAccess(given);
        monitor = new Monitor(given, history, job -> jobs().cancelJob(job, "from the web UI"));
        EventRecorder recorder = new EventRecorder(history, monitor::clearBar, given);
        Codecs codecs;
        int cores;
        SchedulerBackend started = null;
        try {
            files = new ApplicationFiles(given, folders, hadoop, !abilities.contains(Ability.SHIPS_JARS));
            FilesRoot.set(files.root());
            codecs = new Codecs(files.loader(), given);
            pieces = new SharedPieces(given, codecs, folders, isLocal());
            started = new SchedulerBackend(
                    given,
                    SchedulerPolicy.of(given, files.pools()),
                    new UserCodeRunner(codecs, accumulators, isLocal()),
                    pieces,
                    shipsInitialFiles() ? shareInitialJars() : List.of(),
                    files.root(),
                    recorder);
            ExecutorProvider provider = factory.create(
                    given, new ExecutorProvider.LocalResources(files.loader(), files.initialJars(), folders));
            ExecutorProvider.Application application = started.start(provider);
            cores = application.cores();
            Settings named = given.with(Keys.APP_ID, application.id());
            settings = provider.attemptId()
                    .map(id -> named.with(Keys.ATTEMPT_ID, id))
                    .orElse(named);
        } catch (Exception | Error e) {
            try (folders;
                    hadoop) {
                if (started != null) {
                    started.stop(1);
                }
            }
            throw e;
        }
        backend = started;
        Coordinator coordinator = backend.coordinator();
        tokens = new TokenSupply(given, backend::sendTokens);
        if (!isLocal()) {
            hadoop.fileSystems().watchWith(tokens::cover);
            files.shipWith((archive, jar) ->
                    coordinator.tellCurrentAndFutureExecutors(new ToExecutor.AddFile(pieces.addFile(archive), jar)));
        }
        StageBuilder stages = new StageBuilder(isLocal(), InteractiveProgram.behind(files.loader()));
        jobs = new JobSubmitter(backend, stages, recorder, codecs, localProperties, callSites, this::beforeJob);
        Persistence persistence = new Persistence(coordinator);
        SaveJobs saveJobs = new SaveJobs(hadoop.fileSystems(), lifecycle);
        rdds = new RddContext(
                settings,
                given.find(Keys.DEFAULT_PARALLELISM).orElse(isLocal() ? cores : Math.max(2, cores)),
                lifecycle,
                callSites,
                new LineageBuilder(shuffle -> {
                    int id = shuffle.shuffle();
                    Unreachable.then(shuffle, () -> coordinator.dropShuffle(id));
                }),
                codecs,
                hadoop,
                jobs,
                saveJobs,
                persistence,
                new Checkpoints(
                        settings,
                        jobs,
                        saveJobs,
                        persistence,
                        hadoop,
                        lifecycle,
                        abilities.contains(Ability.OTHER_HOSTS)));
        Runtime.getRuntime().addShutdownHook(shutdownHook);
    }

    /** Whether executors can get the jars and files of the settings only from the driver. */
    private boolean shipsInitialFiles() {
        return abilities.contains(Ability.OTHER_HOSTS) && !abilities.contains(Ability.SHIPS_JARS);
    }

    private List<ToExecutor.Jar> shareInitialJars() throws IOException {
        List<ToExecutor.Jar> jars = new ArrayList<>();
        for (Path jar : files.initialJars()) {
            if (Files.isRegularFile(jar)) {
                jars.add(new ToExecutor.Jar(pieces.addFile(jar), String.valueOf(jar.getFileName())));
            }
        }
        return jars;
    }

    private void openStore() {
        if (StorageKeys.blockStore(settings).isPresent()
                || StorageKeys.fallbackStore(settings).isPresent()) {
            SharedStoreFolders opened = new SharedStoreFolders(settings, hadoop);
            store = opened;
            coordinator().useStore(opened);
        }
    }

    private void startMonitoring() throws IOException {
        // Hadoop's login takes longer than a small local job.
        String user = abilities.contains(Ability.HADOOP_USER)
                ? UserGroupInformation.getCurrentUser().getShortUserName()
                : System.getProperty("user.name");
        EventWriter log = settings.get(UiKeys.EVENT_LOG)
                ? EventWriter.open(
                        settings.get(UiKeys.EVENT_LOG_DIR),
                        settings.get(Keys.APP_ID),
                        hadoop.snapshot(),
                        hadoop.fileSystems())
                : null;
        history.start(EventRecorder.application(settings, user), History.Limits.of(settings), log);
        monitor.start(backend.uiProxy().orElse(null), backend::reportProgress);
    }

    /**
     * Gets tokens for the file systems that the settings name, since tasks may open those without the driver's
     * knowledge.
     */
    private void supplyNamedTokens() throws IOException {
        if (abilities.contains(Ability.HADOOP_USER) && Login.hasTicket()) {
            Configuration configuration = new Configuration(hadoop.configuration());
            for (URI root : Tokens.named(settings, configuration)) {
                tokens.cover(root, configuration);
            }
        }
    }

    private void beforeJob() {
        lifecycle.checkRunning();
        if (!isLocal()) {
            files.addInteractiveClasses();
        }
    }

    public Settings settings() {
        return settings;
    }

    /** What this application's RDDs are made with. */
    public RddContext rdds() {
        return rdds;
    }

    public JobSubmitter jobs() {
        return jobs;
    }

    public LocalProperties localProperties() {
        return localProperties;
    }

    public Accumulators accumulators() {
        return accumulators;
    }

    public LiveHistory history() {
        return history;
    }

    public Coordinator coordinator() {
        return backend.coordinator();
    }

    public Optional<String> uiUrl() {
        return monitor.url();
    }

    public boolean isLocal() {
        return abilities.contains(Ability.IN_PROCESS);
    }

    public boolean isStopped() {
        return lifecycle.isStopped();
    }

    /** The program may change the configuration. Each read and each save takes a copy when it is called. */
    public Configuration hadoopConfiguration() {
        return hadoop.configuration();
    }

    public List<String> jars() {
        return files.jars();
    }

    public void addFile(String path, boolean recursive) {
        lifecycle.checkRunning();
        files.addFile(path, recursive);
    }

    public void addArchive(String path) {
        lifecycle.checkRunning();
        files.addArchive(path);
    }

    /** Where the application's files, or else its archives, came from. */
    public List<String> fileLocations(boolean ofArchives) {
        return files.locations(ofArchives);
    }

    public void addJar(String path) {
        lifecycle.checkRunning();
        files.addJar(path);
    }

    public void setLogLevel(String level) {
        Logging.setLevel(level);
        backend.setLogLevel(level);
    }

    public <T extends @Nullable Object> BroadcastHandle<T> broadcast(T value) {
        lifecycle.checkRunning();
        return BroadcastHandle.of(value, pieces, backend.coordinator());
    }

    /** Returns when everything is released, also if another thread is doing the stopping. */
    public void stop(int exitCode) {
        lifecycle.stop(() -> {
            try (folders;
                    hadoop;
                    SharedStoreFolders unused = store;
                    tokens;
                    history;
                    monitor) {
                backend.stop(exitCode);
            } finally {
                RUNNING.set(null);
            }
        });
        history.awaitSubscriber();
        try {
            Runtime.getRuntime().removeShutdownHook(shutdownHook);
        } catch (IllegalStateException e) {
            // The JVM is shutting down, perhaps through this very hook.
        }
    }
}
