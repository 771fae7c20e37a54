package dev.quickmatch.launcher;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.PackageKeys;
import dev.quickmatch.config.PythonKeys;
import dev.quickmatch.config.SecurityKeys;
import dev.quickmatch.config.Setting;
import dev.quickmatch.config.StandaloneKeys;
import dev.quickmatch.config.YarnKeys;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.cli.Option;
import org.jspecify.annotations.Nullable;

/** The flags of {@code spark-submit}, in the order of its help. Most are short for a setting. */
@SuppressWarnings("ImmutableEnumChecker") // A setting's parser holds no state.
enum Flag {
    MASTER(
            "URL",
            Keys.MASTER,
            "local[K], local-cluster[N,CORES,MIB], spark://HOST:PORT, yarn or yarn-cluster. Default: local[*]."),
    DEPLOY_MODE("MODE", Keys.DEPLOY_MODE, "Where the driver runs: client (here) or cluster."),
    CLASS("NAME", null, "The class with the main method. Default: the jar's Main-Class."),
    NAME("NAME", Keys.APP_NAME, "The application's name. Default: the class's name."),
    JARS("JAR,...", Keys.JARS, "More jars for the driver and the executors."),
    PACKAGES("G:A:V,...", PackageKeys.PACKAGES, "Maven artifacts to add to the jars, with their dependencies."),
    EXCLUDE_PACKAGES("G:A,...", PackageKeys.EXCLUDES, "Dependencies of those to leave out."),
    REPOSITORIES("URL,...", PackageKeys.REPOSITORIES, "Maven repositories to try before the central one."),
    PY_FILES("FILE,...", PythonKeys.FILES, "Modules, zip files and eggs for a Python job."),
    FILES("FILE,...", Keys.FILES, "Files for SparkFiles.get, each a path or path#alias."),
    ARCHIVES("FILE,...", Keys.ARCHIVES, "The same for zip, jar and tar files, which are unpacked."),
    CONF("KEY=VALUE", null, "Any setting. May be repeated."),
    PROPERTIES_FILE("FILE", null, "Settings to read in place of conf/spark-defaults.conf."),
    DRIVER_MEMORY("SIZE", Keys.DRIVER_MEMORY_MIB, "The driver's heap, such as 512m or 4g."),
    DRIVER_CORES("N", YarnKeys.DRIVER_CORES, "The cores of a driver in cluster mode."),
    DRIVER_JAVA_OPTIONS("OPTIONS", Keys.DRIVER_JAVA_OPTIONS, "More options for the driver's JVM."),
    DRIVER_CLASS_PATH("PATH", Keys.DRIVER_CLASS_PATH, "Entries to put first on the driver's class path."),
    DRIVER_LIBRARY_PATH("PATH", Keys.DRIVER_LIBRARY_PATH, "Folders with the driver's native libraries."),
    EXECUTOR_MEMORY("SIZE", Keys.EXECUTOR_MEMORY_MIB, "Each executor's heap on a cluster."),
    EXECUTOR_CORES("N", Keys.EXECUTOR_CORES, "Tasks that each executor on a cluster runs at once."),
    NUM_EXECUTORS("N", Keys.EXECUTOR_INSTANCES, "Executors to run on YARN."),
    TOTAL_EXECUTOR_CORES(
            "N", StandaloneKeys.MAX_CORES, "The most cores to take on a standalone cluster. Default: all."),
    SUPERVISE(null, StandaloneKeys.SUPERVISE, "Restart a driver on a standalone cluster when it fails."),
    QUEUE("NAME", YarnKeys.QUEUE, "The YARN queue."),
    PRINCIPAL("NAME", SecurityKeys.PRINCIPAL, "The Kerberos principal to log in as, from the keytab."),
    KEYTAB("FILE", SecurityKeys.KEYTAB, "Its keytab, with which the job can outlive its tokens."),
    PROXY_USER("NAME", SecurityKeys.PROXY_USER, "The user to act as."),
    STATUS("ID", null, "Print the state of an application or a driver, in place of running one."),
    KILL("ID", null, "Kill an application or a driver."),
    CHECK(null, null, "List what the job needs and Quickmatch lacks, in place of running it."),
    VERBOSE(null, null, "Print the settings, with secrets hidden."),
    VERSION(null, null, "Print the version."),
    HELP(null, null, "Print this text.");

    private final @Nullable String valueName;
    private final @Nullable Setting<?> setting;
    private final String help;

    Flag(@Nullable String valueName, @Nullable Setting<?> setting, String help) {
        this.valueName = valueName;
        this.setting = setting;
        this.help = help;
    }

    /** One line for each flag. */
    static String helpLines() {
        return Arrays.stream(values()).map(Flag::helpLine).collect(Collectors.joining("\n"));
    }

    Optional<Setting<?>> setting() {
        return Optional.ofNullable(setting);
    }

    String longName() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    Option option() {
        return new Option(shortName(), longName(), valueName != null, help);
    }

    /** The flag as users write it. */
    @Override
    public String toString() {
        return "--" + longName();
    }

    private @Nullable String shortName() {
        return switch (this) {
            case CONF, VERBOSE, HELP -> longName().substring(0, 1);
            default -> null;
        };
    }

    private String helpLine() {
        String form = (shortName() == null ? "" : "-" + shortName() + ", ")
                + this
                + (valueName == null ? "" : " " + valueName);
        String fallback = setting == null || valueName == null ? null : setting.fallback();
        return String.format("  %-30s %s", form, help)
                + (fallback == null || fallback.isEmpty() ? "" : " Default: " + fallback + ".");
    }
}
