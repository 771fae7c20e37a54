package dev.quickmatch.launcher;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.UsageException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** {@code bin/spark-shell}: {@code spark-submit} with the shell as its program. */
public final class SparkShell {
    private static final String USAGE = """
            Usage: spark-shell [--scala | --java] [OPTIONS] [-i FILE]...
            The language is Java, unless --scala, a .scala file or quickmatch.shell.language chooses Scala.
            -i runs a file before the first prompt. The ADD_JARS variable adds to --jars.""";

    private SparkShell() {}

    /** Takes a number, that many words (the shell's jar, main class and arguments), and then the user's options. */
    public static void main(String[] args) {
        List<String> words = List.of(args);
        int firstOption = 1 + Integer.parseInt(args[0]);
        SparkSubmit.runScript(
                USAGE,
                words.subList(firstOption, args.length),
                arguments -> SparkSubmit.submit(
                        completed(arguments, System.getenv()),
                        args[1],
                        Optional.of(args[2]),
                        words.subList(3, firstOption)));
    }

    /** Adds the default name and {@code ADD_JARS}. Throws {@link UsageException} for what a shell cannot do. */
    static Arguments completed(Arguments given, Map<String, String> environment) {
        if (!given.operands().isEmpty()) {
            throw new UsageException("spark-shell takes only options, and "
                    + given.operands().get(0) + " is none. Run a script with -i, and add a jar with --jars.");
        }
        for (Flag flag : List.of(Flag.CLASS, Flag.CHECK, Flag.STATUS, Flag.KILL)) {
            if (given.has(flag)) {
                throw new UsageException("spark-shell takes no " + flag + ". Use spark-submit for that.");
            }
        }
        LaunchSettings launch = LaunchSettings.of(given, environment);
        if (launch.inClusterMode()) {
            throw new UsageException(
                    "The shell is the driver, so it cannot run in cluster mode. Use --master yarn-client, or --deploy-mode client.");
        }
        Map<Flag, String> flags = new EnumMap<>(Flag.class);
        flags.putAll(given.flags());
        flags.put(Flag.NAME, launch.settings().find(Keys.APP_NAME).orElse("Spark shell"));
        String added = environment.getOrDefault("ADD_JARS", "");
        if (!added.isBlank()) {
            List<String> jars = new ArrayList<>(launch.settings().get(Keys.JARS));
            jars.add(added);
            flags.put(Flag.JARS, String.join(",", jars));
        }
        return new Arguments(flags, given.conf(), List.of());
    }
}
