package dev.quickmatch.yarn.am;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.Setting;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.SharedFile;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.driver.provider.ExecutorProvider;
import dev.quickmatch.net.Address;
import dev.quickmatch.ui.UiProxy;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Executors for a context in the ApplicationMaster's own JVM. A program may run several contexts in turn. */
public final class ClusterModeProvider extends YarnProvider {
    private static final Logger LOG = LoggerFactory.getLogger(ClusterModeProvider.class);

    private final ApplicationMaster master;
    private final HostedDriver program;
    private final Launch.UserFiles shipped;
    private final Settings settings;
    private volatile @Nullable ExecutorPool pool;

    /** Inside a master, every YARN master URL means this application. */
    public static final class Factory implements ExecutorProvider.Factory {
        @Override
        public boolean supports(Master master) {
            return master instanceof Master.Yarn && ApplicationMaster.hostsDriver();
        }

        @Override
        public Set<Ability> abilities() {
            return ABILITIES;
        }

        @Override
        public ExecutorProvider create(Settings settings, LocalResources resources) {
            return HostedDriver.current().orElseThrow().provider(settings);
        }
    }

    ClusterModeProvider(ApplicationMaster master, HostedDriver program, Launch.UserFiles shipped, Settings settings) {
        this.master = master;
        this.program = program;
        this.shipped = shipped;
        this.settings = settings;
    }

    @Override
    public Application start(Listener driver) throws IOException {
        checkWhatTheProgramAdded();
        // spark.driver.host and its bind address are not read: they describe the submitter's machine.
        String host = ContainerEnvironment.host();
        Address address = driver.listen(host, host, master.secret());
        pool = master.openPool(settings, address, news -> pass(news, driver));
        return new Application(
                master.attempt().getApplicationId().toString(),
                settings.get(Keys.EXECUTOR_INSTANCES),
                settings.get(Keys.EXECUTOR_CORES));
    }

    /** Executors get what was staged at submission, which was before the program could set anything. */
    private void checkWhatTheProgramAdded() {
        requireShipped(Keys.FILES, "--files");
        requireShipped(Keys.ARCHIVES, "--archives");
        for (String jar : settings.get(Keys.JARS)) {
            if (!wasShipped(jar)) {
                LOG.warn("Executors will not get {}: in cluster mode, give jars to spark-submit with --jars.", jar);
            }
        }
    }

    private void requireShipped(Setting<List<String>> items, String flag) {
        for (String item : settings.get(items)) {
            if (!wasShipped(item)) {
                throw new UsageException("In cluster mode a program cannot add " + item + " to " + items.key()
                        + ". Give it to spark-submit with " + flag + ".");
            }
        }
    }

    private boolean wasShipped(String item) {
        return shipped.names().contains(SharedFile.parse(item).name());
    }

    @Override
    protected void send(ToMaster message) {
        requireNonNull(pool).receive(message);
    }

    @Override
    protected void doom(Outcome outcome) {
        program.doom(outcome);
    }

    @Override
    public Optional<String> attemptId() {
        return Optional.of(String.valueOf(master.attempt().getAttemptId()));
    }

    @Override
    public Optional<UiProxy> uiProxy() {
        String host = ContainerEnvironment.host();
        return Optional.of(WebProxy.of(
                master.configuration(),
                master.attempt().getApplicationId().toString(),
                host,
                host,
                url -> requireNonNull(pool).receive(new ToMaster.Tracking(url))));
    }

    @Override
    public Map<String, String> racksOf(Collection<String> hosts) {
        return ClusterConfiguration.racksOf(master.configuration(), hosts);
    }

    @Override
    public void stop(int exitCode) {
        ExecutorPool started = pool;
        if (started != null) {
            program.spoil(Outcome.exited(exitCode));
            started.receive(new ToMaster.ContextStopped());
        }
    }
}
