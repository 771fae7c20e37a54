package dev.quickmatch.launcher;

import dev.quickmatch.base.ApplicationStatus;
import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.config.StandaloneKeys;
import dev.quickmatch.config.Version;
import dev.quickmatch.config.YarnKeys;
import dev.quickmatch.driver.application.FailureReport;
import dev.quickmatch.standalone.StandaloneSubmit;
import dev.quickmatch.yarn.client.ApplicationCommands;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** This JVM's end of the {@code SparkAppHandle} that {@code SparkLauncher.startApplication} returns. Safe for any thread. */
final class LauncherHandle {
    private static final String PORT = "_SPARK_LAUNCHER_PORT";
    private static final String SECRET = "_SPARK_LAUNCHER_SECRET";
    private static final int STREAM_HEADER_BYTES = 4;
    private static final int EXIT_WHEN_STOPPED = 143;

    /** A handle only moves forward, and the last three are final. */
    enum State {
        UNKNOWN,
        CONNECTED,
        SUBMITTED,
        RUNNING,
        FINISHED,
        FAILED,
        KILLED
    }

    private final Socket socket;
    private final LauncherMessages messages;
    private State state = State.UNKNOWN;
    private volatile @Nullable String applicationId;

    private LauncherHandle(int port, String secret) throws IOException {
        socket = new Socket(InetAddress.getLoopbackAddress(), port);
        messages = new LauncherMessages(socket.getOutputStream(), secret, Version.SPARK_API);
    }

    /** Empty unless a launcher has started this JVM. The job runs whether or not that launcher can still be reached. */
    static Optional<LauncherHandle> connect(LaunchSettings launch, Map<String, String> environment) {
        String port = environment.get(PORT);
        String secret = environment.get(SECRET);
        if (port == null || secret == null) {
            return Optional.empty();
        }
        try {
            LauncherHandle handle = new LauncherHandle(Integer.parseInt(port), secret);
            handle.report(State.CONNECTED);
            ApplicationStatus.watch(handle::report);
            new DaemonThreads("launcher")
                    .newThread(() -> handle.awaitStop(launch))
                    .start();
            // A program may exit by itself. If its code is not 0, the launcher turns this state into FAILED.
            if (!launch.inClusterMode()
                    || launch.settings()
                            .get(
                                    launch.isStandalone()
                                            ? StandaloneKeys.WAIT_FOR_COMPLETION
                                            : YarnKeys.WAIT_FOR_COMPLETION)) {
                Runtime.getRuntime().addShutdownHook(new Thread(() -> handle.report(State.FINISHED)));
            }
            return Optional.of(handle);
        } catch (IOException | NumberFormatException e) {
            System.err.println("Warning: cannot reach the SparkLauncher that started this job: " + e);
            return Optional.empty();
        }
    }

    private synchronized void report(ApplicationStatus status, String id) {
        try {
            if (!id.equals(applicationId)) {
                applicationId = id;
                messages.setAppId(id);
            }
        } catch (IOException e) {
            // The launcher has disconnected, as it may.
        }
        report(State.valueOf(status.name()));
    }

    synchronized void report(State next) {
        try {
            if (state.compareTo(State.FINISHED) < 0 && state.compareTo(next) < 0) {
                state = next;
                messages.setState(next.name());
            }
        } catch (IOException e) {
            // The launcher has disconnected, as it may.
        }
    }

    /** The only message that comes this way asks to stop. */
    private void awaitStop(LaunchSettings launch) {
        try {
            InputStream in = socket.getInputStream();
            if (in.readNBytes(STREAM_HEADER_BYTES + 1).length > STREAM_HEADER_BYTES) {
                stop(launch);
            }
        } catch (IOException e) {
            // The launcher has disconnected, as it may.
        }
    }

    private void stop(LaunchSettings launch) {
        String id = applicationId;
        try {
            if (launch.inClusterMode() && id != null) {
                System.err.println(
                        launch.isStandalone()
                                ? StandaloneSubmit.kill(launch.settings(), id)
                                : ApplicationCommands.kill(launch.settings(), id));
            }
        } catch (IOException | RuntimeException e) {
            System.err.println("Cannot kill " + id + ", which may be running on: " + FailureReport.summary(e));
            return;
        }
        report(State.KILLED);
        System.exit(EXIT_WHEN_STOPPED);
    }
}
