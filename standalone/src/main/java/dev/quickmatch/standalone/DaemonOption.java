package dev.quickmatch.standalone;

import dev.quickmatch.config.Setting;
import dev.quickmatch.config.Values;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;

/** An option of a daemon's script, which reaches the daemon as a variable. */
record DaemonOption<T>(String flag, String variable, Function<String, T> parser) {
    static final DaemonOption<String> MASTER_HOST = new DaemonOption<>("--host", "SPARK_MASTER_HOST", String::strip);
    static final DaemonOption<Integer> MASTER_PORT = new DaemonOption<>("--port", "SPARK_MASTER_PORT", Values::port);
    static final DaemonOption<Integer> PAGE_PORT =
            new DaemonOption<>("--webui-port", "SPARK_MASTER_WEBUI_PORT", Values::port);
    static final DaemonOption<String> WORKER_HOST = new DaemonOption<>("--host", "SPARK_LOCAL_HOSTNAME", String::strip);
    static final DaemonOption<String> WORKER_IP = new DaemonOption<>("--host", "SPARK_LOCAL_IP", String::strip);
    static final DaemonOption<Integer> CORES = new DaemonOption<>("--cores", "SPARK_WORKER_CORES", Values::positive);
    static final DaemonOption<Long> MEMORY_MIB = new DaemonOption<>("--memory", "SPARK_WORKER_MEMORY", Values::heapMib);
    static final DaemonOption<Path> WORK_FOLDER = new DaemonOption<>("--work-dir", "SPARK_WORKER_DIR", Path::of);

    /** Throws {@link UsageException} if it is malformed. */
    Optional<T> find() {
        return Optional.ofNullable(System.getenv(variable))
                .filter(text -> !text.isBlank())
                .map(text -> new Setting<>(variable, null, parser, "").parse(flag + " (" + variable + ")", text));
    }
}
