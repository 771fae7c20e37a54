package dev.quickmatch.launcher;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.Master.DeployMode;
import dev.quickmatch.config.Setting;
import dev.quickmatch.config.SettingWarnings;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StandaloneKeys;
import dev.quickmatch.config.UsageException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The settings that a program starts with; its own code may still override them. From strongest to weakest they come
 * from flags, {@code --conf}, the defaults file and the {@code MASTER} variable.
 *
 * @param settings with a master and a deploy mode that agree; every form of YARN's master is {@code yarn} here
 * @param givenKeys every key that the user wrote, even those that are no settings and were dropped
 */
record LaunchSettings(Settings settings, Set<String> givenKeys, Optional<DefaultsFile> defaultsFile) {
    private static final String DEFAULT_MASTER = "local[*]";

    /** Throws {@link UsageException} for a malformed flag, and for a master that contradicts the deploy mode. */
    static LaunchSettings of(Arguments arguments, Map<String, String> environment) {
        Map<String, String> fromCommandLine = fromCommandLine(arguments);
        Optional<DefaultsFile> defaultsFile = DefaultsFile.find(arguments, environment);
        Map<String, String> given = new TreeMap<>();
        if (defaultsFile.isPresent()) {
            given.putAll(defaultsFile.get().read());
        }
        given.putAll(fromCommandLine);

        Map<String, String> values = new TreeMap<>();
        for (Map.Entry<String, String> entry : given.entrySet()) {
            if (Keys.isSetting(entry.getKey())) {
                values.put(entry.getKey(), entry.getValue());
            }
        }
        String url =
                values.containsKey(Keys.MASTER.key()) ? values.get(Keys.MASTER.key()) : fallbackMaster(environment);
        Master master = Keys.MASTER.parse(Keys.MASTER.key(), url);
        // `--master local` must work on a machine whose defaults file asks for cluster mode.
        if (impliedMode(master).isPresent()
                && fromCommandLine.containsKey(Keys.MASTER.key())
                && !fromCommandLine.containsKey(Keys.DEPLOY_MODE.key())) {
            values.remove(Keys.DEPLOY_MODE.key());
        }
        DeployMode mode = deployMode(url, master, values.get(Keys.DEPLOY_MODE.key()));
        values.put(Keys.MASTER.key(), master instanceof Master.Yarn ? "yarn" : url);
        values.put(Keys.DEPLOY_MODE.key(), text(mode));
        return new LaunchSettings(new Settings(values), given.keySet(), defaultsFile);
    }

    boolean inClusterMode() {
        return settings.get(Keys.DEPLOY_MODE) == DeployMode.CLUSTER;
    }

    boolean isStandalone() {
        return settings.get(Keys.MASTER) instanceof Master.Standalone;
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>(SettingWarnings.of(settings));
        if (settings.get(StandaloneKeys.SUPERVISE) && !(inClusterMode() && isStandalone())) {
            warnings.add("Ignoring --supervise (" + StandaloneKeys.SUPERVISE.key()
                    + "): it is for cluster mode on a standalone cluster.");
        }
        for (String key : givenKeys) {
            if (!Keys.isSetting(key)) {
                warnings.add(SettingWarnings.misspelling(key)
                        .orElse("Ignoring " + key + ": a setting begins with \"spark.\" or \"quickmatch.\", and one for"
                                + " Hadoop with \"" + Keys.HADOOP_PREFIX + "\"."));
            }
        }
        return warnings;
    }

    private static Map<String, String> fromCommandLine(Arguments arguments) {
        Map<String, String> values = new LinkedHashMap<>(arguments.conf());
        for (Map.Entry<Flag, String> given : arguments.flags().entrySet()) {
            Optional<Setting<?>> setting = given.getKey().setting();
            if (setting.isPresent()) {
                // Checked here so that the message names the flag, and not a key that the user never wrote.
                String text = given.getKey().option().hasArg() ? given.getValue() : "true";
                setting.get().parse(given.getKey().toString(), text);
                values.put(setting.get().key(), text);
            }
        }
        return values;
    }

    private static String fallbackMaster(Map<String, String> environment) {
        String url = environment.getOrDefault("MASTER", "");
        if (url.isEmpty()) {
            return DEFAULT_MASTER;
        }
        Keys.MASTER.parse("the MASTER variable", url);
        return url;
    }

    private static DeployMode deployMode(String url, Master master, @Nullable String given) {
        Optional<DeployMode> implied = impliedMode(master);
        if (given == null) {
            return implied.orElse(DeployMode.CLIENT);
        }
        DeployMode mode = Keys.DEPLOY_MODE.parse(Keys.DEPLOY_MODE.key(), given);
        if (implied.isPresent() && implied.get() != mode) {
            throw new UsageException("The master " + url + " cannot run in deploy mode " + text(mode)
                    + ". Use --master yarn, or --deploy-mode " + text(implied.get()) + ".");
        }
        return mode;
    }

    private static Optional<DeployMode> impliedMode(Master master) {
        return master instanceof Master.Yarn yarn
                ? Optional.ofNullable(yarn.impliedMode())
                : master instanceof Master.Standalone ? Optional.empty() : Optional.of(DeployMode.CLIENT);
    }

    private static String text(DeployMode mode) {
        return mode.name().toLowerCase(Locale.ROOT);
    }
}
