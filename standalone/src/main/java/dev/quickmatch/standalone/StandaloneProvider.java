package dev.quickmatch.standalone;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.ApplicationStatus;
import dev.quickmatch.base.MonotonicClock;
import dev.quickmatch.base.ScalaClasses;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.config.AllocationKeys;
import dev.quickmatch.config.JvmOptions;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.NetworkKeys;
import dev.quickmatch.config.Redaction;
import dev.quickmatch.config.SchedulerKeys;
import dev.quickmatch.config.Setting;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StandaloneKeys;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.config.YarnKeys;
import dev.quickmatch.driver.provider.ExecutorProvider;
import dev.quickmatch.driver.provider.FailureBudget;
import dev.quickmatch.net.Address;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Executors on the workers of a standalone master. While that is away, jobs go on with the executors that they have. */
public final class StandaloneProvider implements ExecutorProvider, MasterLink.Client {
    private static final Logger LOG = LoggerFactory.getLogger(StandaloneProvider.class);
    private static final long NUMBERS_PER_CONNECTION = 1_000_000;

    private final Settings settings;
    private final boolean dynamic;
    private final FailureBudget failures;
    private final CompletableFuture<FromMaster.Admitted> admitted = new CompletableFuture<>();
    private final Map<Long, FromMaster.Placed> executors = new HashMap<>();

    /** The released executors whose end has not been reported. */
    private final Set<Long> unexplained = new HashSet<>();

    private volatile @Nullable Session session;
    private Demand demand = new Demand(0, Map.of());
    private int connections;
    private boolean finished;

    private record Session(Program program, MasterLink link, Listener driver) {}

    /** Takes every {@code spark://} URL. */
    public static final class Factory implements ExecutorProvider.Factory {
        @Override
        public boolean supports(Master master) {
            return master instanceof Master.Standalone;
        }

        @Override
        public Set<Ability> abilities() {
            return Set.of(Ability.OTHER_HOSTS);
        }

        @Override
        public int coresPerExecutor(Settings settings) {
            return sizeOf(settings).cores();
        }

        @Override
        public ExecutorProvider create(Settings settings, LocalResources resources) {
            return new StandaloneProvider(settings);
        }
    }

    private StandaloneProvider(Settings settings) {
        this.settings = settings;
        this.dynamic = settings.get(AllocationKeys.DYNAMIC);
        this.failures = new FailureBudget(settings);
    }

    private static Program.Size sizeOf(Settings settings) {
        boolean grows = settings.given(Keys.EXECUTOR_CORES).isEmpty();
        int cores = settings.get(grows ? SchedulerKeys.TASK_CPUS : Keys.EXECUTOR_CORES);
        int maxCores = settings.find(StandaloneKeys.MAX_CORES).orElse(0);
        if (maxCores > 0 && maxCores < cores) {
            throw new UsageException("--total-executor-cores is " + maxCores + ", but one executor needs " + cores
                    + ", so none could start.");
        }
        boolean counted = settings.given(Keys.EXECUTOR_INSTANCES).isPresent() && !settings.get(AllocationKeys.DYNAMIC);
        return new Program.Size(
                cores,
                settings.get(Keys.EXECUTOR_MEMORY_MIB),
                grows,
                maxCores,
                counted ? settings.get(Keys.EXECUTOR_INSTANCES) : Integer.MAX_VALUE);
    }

    /** A worker starts an executor's JVM as the scripts would a driver's. */
    private Map<String, String> jvmSettings() {
        // A wrong option shows here, and not on every worker.
        JvmOptions.of(settings.get(Keys.EXECUTOR_MEMORY_MIB), settings.get(Keys.EXECUTOR_JAVA_OPTIONS));
        Map<String, String> jvm = new TreeMap<>(Map.of(
                Keys.MASTER.key(),
                "local",
                Keys.SCALA_VERSION.key(),
                ScalaClasses.version(),
                Keys.DRIVER_MEMORY_MIB.key(),
                settings.get(Keys.EXECUTOR_MEMORY_MIB) + "m"));
        Map.<Setting<?>, Setting<?>>of(
                        Keys.EXECUTOR_JAVA_OPTIONS, Keys.DRIVER_JAVA_OPTIONS,
                        Keys.EXECUTOR_CLASS_PATH, Keys.DRIVER_CLASS_PATH,
                        YarnKeys.EXECUTOR_LIBRARY_PATH, Keys.DRIVER_LIBRARY_PATH,
                        Keys.LOCAL_DIRS, Keys.LOCAL_DIRS)
                .forEach((ours, theirs) -> settings.given(ours).ifPresent(text -> jvm.put(theirs.key(), text)));
        settings.under(Keys.EXECUTOR_ENV_PREFIX)
                .forEach((name, value) -> jvm.put(Keys.EXECUTOR_ENV_PREFIX + name, value));
        return jvm;
    }

    @Override
    public Application start(Listener driver) throws IOException {
        if (settings.get(Keys.DEPLOY_MODE) == Master.DeployMode.CLUSTER) {
            throw new UsageException(
                    "A running program cannot move itself into the cluster. Start it with spark-submit --deploy-mode cluster.");
        }
        Program.Size size = sizeOf(settings);
        Map<String, String> jvm = jvmSettings();
        String id = Program.newId("app");
        MasterLink link = new MasterLink((Master.Standalone) settings.get(Keys.MASTER), settings, this);
        try {
            String host = hostFor(link);
            Address address = driver.listen(
                    host,
                    settings.find(Keys.DRIVER_BIND_ADDRESS).orElse(host),
                    link.secret.secret().derive(id));
            session = new Session(
                    new Program(
                            id,
                            settings.get(Keys.APP_NAME),
                            Program.currentUser(),
                            System.currentTimeMillis(),
                            size,
                            jvm,
                            new Program.Application(address)),
                    link,
                    driver);
        } catch (IOException | RuntimeException e) {
            link.close();
            throw e;
        }
        if (!dynamic && size.maxCores() == 0 && size.maxProcesses() == Integer.MAX_VALUE) {
            // It takes every worker, so no job's input could place its executors better.
            request(demand);
        }
        link.connectOrFail();
        try {
            FromMaster.Admitted share = admitted.join();
            return new Application(id, Math.max(1, share.executors()), size.cores(), share.cores());
        } catch (CompletionException e) {
            throw Sneaky.rethrow(requireNonNull(e.getCause()));
        }
    }

    private String hostFor(MasterLink link) {
        return settings.find(Keys.DRIVER_HOST)
                .or(() -> Optional.ofNullable(System.getenv("SPARK_LOCAL_IP")).filter(ip -> !ip.isBlank()))
                .orElseGet(() -> link.localAddress().getHostAddress());
    }

    @Override
    public void connected() {
        if (connections > 0) {
            LOG.warn("The master at {} is back", session().link().master);
        }
        if (!finished) {
            session()
                    .link()
                    .send(new ToMaster.ApplicationJoins(
                            session().program(),
                            Map.copyOf(executors),
                            connections++ * NUMBERS_PER_CONNECTION,
                            demand));
        }
    }

    @Override
    public void receive(FromMaster message) {
        if (finished) {
            return;
        }
        if (message instanceof FromMaster.Admitted share) {
            admitted.complete(share);
        } else if (message instanceof FromMaster.Placed placed) {
            executors.put(placed.number(), placed);
            failures.wanted(executors.size());
        } else if (message instanceof FromMaster.ExecutorDraining draining) {
            session().driver().executorDraining(Long.toString(draining.number()));
        } else if (message instanceof FromMaster.ExecutorEnded ended) {
            ended(ended.number(), ended.reason(), ended.failed());
        } else if (message instanceof FromMaster.Warning warning) {
            LOG.warn("{}", warning.message());
        } else if (message instanceof FromMaster.Killed) {
            ApplicationStatus.KILLED.report(session().program().id());
            fail(session().program().id() + " was killed with spark-submit --kill.");
        }
    }

    private void ended(long number, String reason, boolean failed) {
        if (executors.remove(number) != null || unexplained.remove(number)) {
            String id = Long.toString(number);
            String safe = Redaction.redact(settings, reason);
            session().driver().executorEnded(id, safe, failed);
            if (failed) {
                failures.spend(id, safe, MonotonicClock.nowMillis()).ifPresent(this::fail);
            }
        }
    }

    @Override
    public void lost(String reason) {
        String loss = "Lost the master at " + session().link().master + ": " + reason + ".";
        if (!admitted.completeExceptionally(new UsageException(loss)) && !finished) {
            LOG.warn("{} Jobs carry on, but get no further executor until it is back.", loss);
            List.copyOf(unexplained).forEach(this::endWithoutMaster);
        }
    }

    private void endWithoutMaster(long number) {
        ended(number, "there is no master to say why", false);
    }

    @Override
    public void stillLost(long millis, String reason) {
        if (!finished
                && executors.isEmpty()
                && demand.executors() > 0
                && millis >= settings.get(NetworkKeys.TIMEOUT).toMillis()) {
            fail("The application has no executor, and has had no master for " + millis / 1000 + " s ("
                    + NetworkKeys.TIMEOUT.key() + "). " + reason);
        }
    }

    private void fail(String reason) {
        finish(1);
        session().driver().failed(reason);
    }

    private void finish(int exitCode) {
        if (!finished) {
            finished = true;
            session().link().send(new ToMaster.Finish(exitCode));
        }
    }

    /** Without dynamic allocation it wants all that its size allows, also on workers that join later. */
    @Override
    public synchronized void request(Demand wanted) {
        demand = dynamic ? wanted : new Demand(Integer.MAX_VALUE, wanted.tasksByHost());
        session().link().send(new ToMaster.Request(demand));
    }

    @Override
    public synchronized void release(String executorId) {
        long number = Long.parseLong(executorId);
        executors.remove(number);
        unexplained.add(number);
        if (!session().link().send(new ToMaster.Release(number, true))) {
            endWithoutMaster(number);
        }
    }

    @Override
    public synchronized void retire(String executorId) {
        long number = Long.parseLong(executorId);
        executors.remove(number);
        session().link().send(new ToMaster.Release(number, false));
    }

    @Override
    public void stop(int exitCode) {
        Session current = session;
        if (current != null) {
            synchronized (this) {
                finish(exitCode);
            }
            current.link().close();
        }
    }

    private Session session() {
        return requireNonNull(session);
    }
}
