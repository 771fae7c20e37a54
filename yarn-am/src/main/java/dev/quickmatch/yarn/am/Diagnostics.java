package dev.quickmatch.yarn.am;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quickmatch.config.Redaction;
import dev.quickmatch.config.Settings;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * What YARN is told of a failure. The end of a hosted driver's log goes with it, as it does when a container crashes:
 * the submitter cannot fetch a log while YARN is moving it to HDFS, and may have no route to the node.
 */
final class Diagnostics {
    private static final int TAIL_BYTES = 4096;
    private static final int TAIL_LINES = 20;

    private Diagnostics() {}

    static Outcome forYarn(Outcome outcome, Launch launch) {
        Optional<Path> logs = Optional.ofNullable(System.getProperty(LaunchScript.LOG_DIR_PROPERTY))
                .filter(folder -> launch.driver() instanceof Launch.Driver.Hosted)
                .map(Path::of);
        System.out.flush();
        System.err.flush();
        return complete(outcome, launch.settings(), logs);
    }

    static Outcome complete(Outcome outcome, Settings settings, Optional<Path> driversLogs) {
        StringBuilder text = new StringBuilder(outcome.diagnostics());
        if (!outcome.succeeded() && driversLogs.isPresent()) {
            for (String name : List.of("stdout", "stderr")) {
                List<String> lines = tail(driversLogs.get().resolve(name));
                if (!lines.isEmpty()) {
                    text.append("\nThe end of the driver's ").append(name).append(':');
                    lines.forEach(line -> text.append("\n  ").append(line));
                }
            }
        }
        return new Outcome(outcome.status(), Redaction.redact(settings, text.toString()));
    }

    /** Whole lines only: a secret that was cut in two would not be recognised. */
    private static List<String> tail(Path log) {
        try (RandomAccessFile file = new RandomAccessFile(log.toFile(), "r")) {
            long length = file.length();
            byte[] bytes = new byte[(int) Math.min(length, TAIL_BYTES)];
            file.seek(length - bytes.length);
            file.readFully(bytes);
            List<String> lines = new String(bytes, UTF_8)
                    .lines()
                    .skip(length > TAIL_BYTES ? 1 : 0)
                    .toList();
            return lines.subList(Math.max(0, lines.size() - TAIL_LINES), lines.size());
        } catch (IOException e) {
            return List.of("(cannot be read: " + e.getMessage() + ")");
        }
    }
}
