package dev.quickmatch.yarn.client;

import dev.quickmatch.config.Logging;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.YarnKeys;
import dev.quickmatch.io.HadoopSettings;
import dev.quickmatch.yarn.am.VariableReferences;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.yarn.conf.YarnConfiguration;

/** The cluster's own jars, which hold its file systems, codecs and plug-ins. They follow Quickmatch's on every class path. */
public final class ClusterClassPath {
    private static final String DISTRIBUTION = "SPARK_DIST_CLASSPATH";
    private static final List<String> HOMES =
            List.of("HADOOP_COMMON_HOME", "HADOOP_HDFS_HOME", "HADOOP_YARN_HOME", "HADOOP_MAPRED_HOME");

    private ClusterClassPath() {}

    /** With its references to variables, which each node fills in. */
    static String forContainers(Settings settings, Configuration configuration, Map<String, String> environment) {
        List<String> entries = new ArrayList<>(List.of(environment.getOrDefault(DISTRIBUTION, "")));
        if (settings.get(YarnKeys.CLUSTER_CLASS_PATH)) {
            entries.addAll(List.of(configuration.getTrimmedStrings(
                    YarnConfiguration.YARN_APPLICATION_CLASSPATH,
                    YarnConfiguration.DEFAULT_YARN_APPLICATION_CLASSPATH)));
            entries.addAll(List.of(configuration.getTrimmedStrings(MRJobConfig.MAPREDUCE_APPLICATION_CLASSPATH)));
        }
        entries.removeIf(String::isEmpty);
        return String.join(":", entries).replace("<CPS>", ":");
    }

    /** For the submitter, and so for a client-mode driver. Under other masters it is the distribution's alone. */
    public static String forThisMachine(Settings settings, boolean onYarn, Map<String, String> environment) {
        if (!onYarn || !mayHaveJarsHere(environment)) {
            return environment.getOrDefault(DISTRIBUTION, "");
        }
        Logging.configure();
        Map<String, String> variables = new HashMap<>(environment);
        if (environment.containsKey("HADOOP_HOME")) {
            HOMES.forEach(name -> variables.putIfAbsent(name, environment.get("HADOOP_HOME")));
        }
        return VariableReferences.filledIn(
                forContainers(settings, HadoopSettings.load(settings), environment), variables);
    }

    /** A guess that saves loading Hadoop's configuration, which every submission would wait for. */
    private static boolean mayHaveJarsHere(Map<String, String> environment) {
        return environment.containsKey("HADOOP_HOME")
                || HOMES.stream().anyMatch(environment::containsKey)
                || Cluster.CONF_VARIABLES.stream()
                        .filter(environment::containsKey)
                        .flatMap(name -> Stream.of("yarn-site.xml", "mapred-site.xml")
                                .map(file -> Path.of(environment.get(name), file)))
                        .anyMatch(ClusterClassPath::mayNameAClassPath);
    }

    private static boolean mayNameAClassPath(Path siteFile) {
        try {
            String text = Files.readString(siteFile, StandardCharsets.ISO_8859_1);
            return text.contains("application.classpath") || text.contains("XInclude");
        } catch (IOException e) {
            return false;
        }
    }
}
