package dev.quickmatch.launcher;

import dev.quickmatch.config.UsageException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code bin/run-example}: {@code spark-submit} with an example's name in place of a jar and a class. */
public final class RunExample {
    private static final String PACKAGE = "dev.quickmatch.examples.";

    /** Scripts that were written for Spark name its examples in full. */
    private static final String SPARK_PACKAGE = "^org\\.apache\\.spark\\.examples\\.(Java)?";

    private static final Pattern EXAMPLE = Pattern.compile(PACKAGE.replace('.', '/') + "((?:scala/)?\\w+)\\.class");

    private RunExample() {}

    /** The first argument is the examples' jar, and the others are the user's. */
    public static void main(String[] args) throws IOException {
        String jar = args[0];
        List<String> names = namesIn(jar);
        String choice = "The examples are " + String.join(", ", names) + ".";
        String usage = "Usage: run-example [OPTIONS] NAME [ARGUMENTS]\n" + choice;
        SparkSubmit.runScript(usage, List.of(args).subList(1, args.length), arguments -> {
            List<String> operands = arguments.operands();
            if (operands.isEmpty()) {
                throw new UsageException(usage);
            }
            if (arguments.has(Flag.STATUS) || arguments.has(Flag.KILL)) {
                throw new UsageException("--status and --kill belong to spark-submit.");
            }
            if (arguments.has(Flag.CLASS)) {
                throw new UsageException("run-example takes no --class: the example's name chooses it.");
            }
            String name = operands.get(0).replaceFirst(SPARK_PACKAGE, "");
            if (!names.contains(name)) {
                throw new UsageException("There is no example named " + name + ". " + choice);
            }
            return SparkSubmit.submit(
                    arguments, jar, Optional.of(PACKAGE + name), operands.subList(1, operands.size()));
        });
    }

    /** Every top-level class of the package, and of its subpackage for Scala, is an example. */
    private static List<String> namesIn(String jar) throws IOException {
        try (JarFile file = new JarFile(jar, false)) {
            return file.stream()
                    .map(JarEntry::getName)
                    .map(EXAMPLE::matcher)
                    .filter(Matcher::matches)
                    .map(match -> match.group(1).replace('/', '.'))
                    .sorted()
                    .toList();
        }
    }
}
