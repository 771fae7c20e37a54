package dev.quickmatch.minicluster;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;

/** The command line of {@code bin/mini-cluster}. */
record Invocation(
        boolean help,
        boolean kerberos,
        List<Copy> puts,
        List<Copy> gets,
        Map<String, String> settings,
        List<String> command) {
    static final String USAGE = """
            Usage: mini-cluster [OPTIONS] [COMMAND...]

            Starts HDFS and YARN with three nodes on this machine, runs COMMAND with HADOOP_CONF_DIR
            set, removes the cluster and exits with COMMAND's code. Without a command, it prints the
            variable to export and stays up until Ctrl-C.

              --put LOCAL[:HDFS]  Copy a file or folder into HDFS first.
              --get HDFS[:LOCAL]  Copy a file or folder out of HDFS once COMMAND has succeeded.
              --conf KEY=VALUE    Set a key of Hadoop, such as dfs.replication (1 here) or dfs.blocksize.
              --kerberos          Secure the cluster, and set KRB5_CONFIG, KRB5CCNAME and KEYTAB for the user analyst.
              -h, --help          Show this text.

            Each option may be repeated. A copy keeps its name unless it is given another. Relative
            paths on HDFS are in the user's home folder.
            """;

    record Copy(Path local, String hdfs) {}

    /** Checks all that it can, since the cluster takes seconds to start. */
    static Invocation parse(String... args) throws ParseException {
        Options options = new Options()
                .addOption(null, "put", true, "")
                .addOption(null, "get", true, "")
                .addOption(null, "conf", true, "")
                .addOption(null, "kerberos", false, "")
                .addOption("h", "help", false, "");
        CommandLine line = DefaultParser.builder()
                .setAllowPartialMatching(false)
                .setStripLeadingAndTrailingQuotes(false)
                .get()
                .parse(options, args, true);
        List<String> command = line.getArgList();
        if (!command.isEmpty() && command.get(0).startsWith("-")) {
            throw new ParseException("Unknown option " + command.get(0) + ". See --help.");
        }
        List<Copy> puts = new ArrayList<>();
        List<Copy> gets = new ArrayList<>();
        Map<String, String> settings = new LinkedHashMap<>();
        for (Option option : line.getOptions()) {
            switch (option.getLongOpt()) {
                case "put" -> puts.add(put(option.getValue()));
                case "get" -> gets.add(get(option.getValue()));
                case "conf" -> addSetting(option.getValue(), settings);
                default -> {}
            }
        }
        if (command.isEmpty() && !gets.isEmpty()) {
            throw new ParseException("--get copies what a command has written, and there is no command.");
        }
        return new Invocation(line.hasOption("help"), line.hasOption("kerberos"), puts, gets, settings, command);
    }

    private static Copy put(String text) throws ParseException {
        List<String> paths = sourceAndTarget("--put", text);
        Path local = Path.of(paths.get(0));
        if (!Files.isReadable(local)) {
            throw new ParseException("--put: " + local + " does not exist, or cannot be read.");
        }
        return new Copy(local, paths.get(1));
    }

    private static Copy get(String text) throws ParseException {
        List<String> paths = sourceAndTarget("--get", text);
        Path local = Path.of(paths.get(1));
        if (Files.exists(local, LinkOption.NOFOLLOW_LINKS)) {
            throw new ParseException("--get: " + local + " exists already. Remove it, or give HDFS:LOCAL.");
        }
        return new Copy(local, paths.get(0));
    }

    private static List<String> sourceAndTarget(String option, String text) throws ParseException {
        int colon = text.lastIndexOf(':');
        String source = colon < 0 ? text : text.substring(0, colon);
        Path name = Path.of(source).toAbsolutePath().normalize().getFileName();
        String target = colon >= 0 ? text.substring(colon + 1) : name == null ? "" : name.toString();
        if (source.isEmpty() || target.isEmpty()) {
            throw new ParseException(option + " takes a path, or two with a colon between them, not \"" + text + "\".");
        }
        return List.of(source, target);
    }

    private static void addSetting(String text, Map<String, String> settings) throws ParseException {
        int equals = text.indexOf('=');
        if (equals < 1) {
            throw new ParseException("--conf takes KEY=VALUE, not \"" + text + "\".");
        }
        settings.put(text.substring(0, equals), text.substring(equals + 1));
    }
}
