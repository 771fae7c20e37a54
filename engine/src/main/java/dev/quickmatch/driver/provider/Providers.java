package dev.quickmatch.driver.provider;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import java.util.ServiceLoader;

/** Finds the provider of a master. */
public final class Providers {
    private Providers() {}

    /** Throws {@link UsageException} if its module is not on the class path. */
    public static ExecutorProvider.Factory of(Settings settings) {
        Master master = settings.get(Keys.MASTER);
        if (master instanceof Master.Local local) {
            return new LocalProvider.Factory(local);
        } else if (master instanceof Master.LocalCluster cluster) {
            return new ChildJvmProvider.Factory(cluster);
        }
        for (ExecutorProvider.Factory factory :
                ServiceLoader.load(ExecutorProvider.Factory.class, Providers.class.getClassLoader())) {
            if (factory.supports(master)) {
                return factory;
            }
        }
        throw new UsageException("The master " + settings.values().get(Keys.MASTER.key())
                + (master instanceof Master.Standalone
                        ? " needs the jars that bin/spark-submit brings. Start the program with that."
                        : " needs dev.quickmatch:yarn-client on the class path. Add it, or use bin/spark-submit."));
    }
}
