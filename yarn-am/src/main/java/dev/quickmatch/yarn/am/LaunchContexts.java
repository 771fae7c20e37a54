package dev.quickmatch.yarn.am;

import dev.quickmatch.config.JvmOptions;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.config.YarnKeys;
import dev.quickmatch.net.Address;
import dev.quickmatch.security.AccessList;
import dev.quickmatch.security.Tokens;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.security.Credentials;
import org.apache.hadoop.yarn.api.records.ApplicationAccessType;
import org.apache.hadoop.yarn.api.records.ContainerLaunchContext;
import org.apache.hadoop.yarn.api.records.LocalResource;

/** What a node is told in order to start each of an application's JVMs. */
public record LaunchContexts(Launch launch, Archives archives, ContainerCredentials credentials) {

    /** The parts of a launch that the user's settings decide. Making one checks them. */
    public record Jvm(
            ContainerSize size,
            List<String> options,
            String extraClassPath,
            String extraLibraryPath,
            Map<String, String> variables) {
        public Jvm {
            for (String name : variables.keySet()) {
                if (!name.matches("[A-Za-z_]\\w*")) {
                    throw new UsageException("\"" + name + "\" cannot be the name of an environment variable.");
                }
            }
        }

        public static Jvm executor(Settings settings) {
            ContainerSize size = ContainerSize.executor(settings);
            return new Jvm(
                    size,
                    optionsOf(size, settings.get(Keys.EXECUTOR_JAVA_OPTIONS)),
                    settings.get(Keys.EXECUTOR_CLASS_PATH),
                    settings.get(YarnKeys.EXECUTOR_LIBRARY_PATH),
                    settings.under(Keys.EXECUTOR_ENV_PREFIX));
        }

        public static Jvm master(Settings settings, Launch.Driver driver) {
            return driver instanceof Launch.Driver.Hosted ? driver(settings) : clientModeMaster(settings);
        }

        /** Fills in one of Spark's placeholders, such as <code>{{APP_ID}}</code>, in the options. */
        public Jvm withPlaceholder(String name, String value) {
            List<String> filled = options.stream()
                    .map(option -> option.replace("{{" + name + "}}", value))
                    .toList();
            return new Jvm(size, filled, extraClassPath, extraLibraryPath, variables);
        }

        /** By default a JVM reserves 1.25 GiB of addresses for these two, for which YARN's check of virtual memory kills a small container. */
        private static List<String> optionsOf(ContainerSize size, List<String> others) {
            List<String> options =
                    new ArrayList<>(List.of("-XX:CompressedClassSpaceSize=128m", "-XX:ReservedCodeCacheSize=128m"));
            options.addAll(others);
            return JvmOptions.of(size.heapMib(), options);
        }

        private static Jvm driver(Settings settings) {
            ContainerSize size = ContainerSize.driver(settings);
            return new Jvm(
                    size,
                    optionsOf(size, settings.get(Keys.DRIVER_JAVA_OPTIONS)),
                    settings.get(Keys.DRIVER_CLASS_PATH),
                    settings.get(Keys.DRIVER_LIBRARY_PATH),
                    settings.under(YarnKeys.MASTER_ENV_PREFIX));
        }

        private static Jvm clientModeMaster(Settings settings) {
            ContainerSize size = ContainerSize.clientModeMaster(settings);
            List<String> users = settings.get(YarnKeys.MASTER_JAVA_OPTIONS);
            List<String> options = new ArrayList<>(JvmOptions.choosesCollector(users) ? List.of() : JvmOptions.BRIEF);
            options.addAll(users);
            return new Jvm(
                    size,
                    optionsOf(size, options),
                    "",
                    settings.get(YarnKeys.MASTER_LIBRARY_PATH),
                    settings.under(YarnKeys.MASTER_ENV_PREFIX));
        }
    }

    public ContainerLaunchContext master(Jvm jvm) throws IOException {
        return context(jvm, credentials.forMaster(), archives.toEnvironment(), ApplicationMaster.class, List.of());
    }

    ContainerLaunchContext executor(Jvm jvm, Address driver, String id) throws IOException {
        List<String> arguments = ExecutorMain.arguments(
                driver, id, jvm.size().cores(), launch.files().jars());
        return context(
                jvm.withPlaceholder("EXECUTOR_ID", id),
                credentials.forExecutor(launch.settings(), resources().values()),
                Map.of(),
                ExecutorMain.class,
                arguments);
    }

    private ContainerLaunchContext context(
            Jvm jvm, Credentials given, Map<String, String> ours, Class<?> main, List<String> arguments)
            throws IOException {
        SecretLaunchSteps secrets = SecretLaunchSteps.of(jvm);
        LaunchScript script = new LaunchScript(jvm, secrets, launch.files().all(), launch.clusterClassPath());
        Map<String, String> environment = new HashMap<>();
        environment.put("HADOOP_USER_NAME", launch.user());
        environment.putAll(jvm.variables());
        environment.keySet().removeAll(secrets.variables().keySet());
        environment.keySet().removeAll(script.lateVariables().keySet());
        environment.putAll(ours);
        environment.replaceAll((name, value) -> ShellQuoting.value(value));

        secrets.addTo(given);
        return ContainerLaunchContext.newInstance(
                resources(),
                environment,
                List.of(ShellQuoting.command(script.running(main, arguments))),
                null,
                ByteBuffer.wrap(Tokens.toBytes(given)),
                accessLists());
    }

    private Map<String, LocalResource> resources() {
        Map<String, LocalResource> resources = new HashMap<>(archives.resources());
        List<UserFile> files = launch.files().all();
        for (int i = 0; i < files.size(); i++) {
            if (files.get(i) instanceof UserFile.Localised localised) {
                resources.put(ContainerLayout.localisedFile(i), localised.resource());
            }
        }
        return resources;
    }

    /** The ResourceManager takes them from the master's context, and each node from the first that it sees. */
    private Map<ApplicationAccessType, String> accessLists() {
        return Map.of(
                ApplicationAccessType.VIEW_APP,
                AccessList.toView(launch.settings()).toHadoop(),
                ApplicationAccessType.MODIFY_APP,
                AccessList.toModify(launch.settings()).toHadoop());
    }
}
