package dev.quickmatch.driver.application;

import dev.quickmatch.config.SecurityKeys;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.driver.provider.FailureBudget;
import dev.quickmatch.protocol.MemoryAdvice;
import dev.quickmatch.security.Login;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How a program's failure is put to its user: one message first, and a stack trace only for code that is at fault. */
public final class FailureReport {
    /** Hadoop's exceptions for a wrong path, by name so that reporting does not load Hadoop. */
    private static final Set<String> PATH_MISTAKES = Set.of(
            "org.apache.hadoop.mapred.InvalidInputException", "org.apache.hadoop.mapred.FileAlreadyExistsException");

    private static final Pattern NOT_AUTHENTICATED =
            Pattern.compile("Client cannot authenticate via|SecretManager\\$InvalidToken");

    private static final Pattern NO_FILE_SYSTEM = Pattern.compile(
            "No FileSystem for scheme \"?([\\w+.-]+)|ClassNotFoundException: Class (\\S+FileSystem) not found");

    private FailureReport() {}

    /** The whole report, without a final line break. */
    public static String of(Throwable failure) {
        if (isMistake(failure)) {
            return summary(failure);
        }
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        String text = trace.toString().stripTrailing();
        Matcher fileSystem = NO_FILE_SYSTEM.matcher(text);
        if (fileSystem.find()) {
            return (fileSystem.group(1) != null
                            ? "No file system for " + fileSystem.group(1) + ":// is"
                            : "The file system " + fileSystem.group(2) + " is not")
                    + " on the class path.\nCheck the path. Add the file system's jars with --jars, or the cluster's with SPARK_DIST_CLASSPATH=$(hadoop classpath) in conf/spark-env.sh.";
        }
        if (NOT_AUTHENTICATED.matcher(text).find()) {
            return text + "\nHadoop refused the connection for want of a Kerberos ticket or a valid token. "
                    + Login.ADVICE + " In cluster mode without a keytab, list other clusters in "
                    + SecurityKeys.FILE_SYSTEMS.key() + ".";
        }
        if (failure instanceof OutOfMemoryError error) {
            return text + "\n" + MemoryAdvice.DRIVER.remedy(error, "keep less on the driver");
        }
        return failure instanceof LinkageError ? summary(failure) + "\n" + text : text;
    }

    /** The message alone. */
    public static String summary(Throwable failure) {
        String message = String.valueOf(failure.getMessage());
        if (isMistake(failure)) {
            return message;
        }
        if (failure instanceof NoSuchMethodError || failure instanceof NoClassDefFoundError) {
            String missing = message.replace('/', '.');
            if (missing.contains("org.apache.spark.")) {
                return "The program uses " + missing
                        + ", which Quickmatch does not support. spark-submit --check lists all that it lacks. See docs/migrating.md.";
            }
            if (failure.getCause() instanceof ClassNotFoundException) {
                return "The program needs the class " + missing + ". Add its jar with --jars.";
            }
        }
        return failure.toString();
    }

    private static boolean isMistake(Throwable failure) {
        return failure instanceof UsageException
                || String.valueOf(failure.getMessage()).startsWith(FailureBudget.SPENT)
                || PATH_MISTAKES.contains(failure.getClass().getName())
                || (failure.getCause() instanceof UsageException usage
                        && String.valueOf(failure.getMessage()).endsWith(String.valueOf(usage.getMessage())));
    }
}
