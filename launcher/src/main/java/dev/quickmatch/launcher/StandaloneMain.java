package dev.quickmatch.launcher;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Logging;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.standalone.StandaloneMaster;
import dev.quickmatch.standalone.StandaloneWorker;
import java.util.List;

/** {@code sbin/start-master.sh} and {@code sbin/start-worker.sh}. A worker is given its master's URL. */
public final class StandaloneMain {
    private StandaloneMain() {}

    public static void main(String[] args) {
        SparkSubmit.runScript("Use sbin/start-master.sh or sbin/start-worker.sh.", List.of(args), arguments -> {
            Logging.configure();
            Settings settings = LaunchSettings.of(arguments, System.getenv()).settings();
            settings.validate();
            if (arguments.operands().isEmpty()) {
                System.out.println(StandaloneMaster.start(settings));
            } else if (Keys.MASTER.parse(
                            "the worker's master", arguments.operands().get(0))
                    instanceof Master.Standalone master) {
                System.out.println(StandaloneWorker.start(master, settings));
            } else {
                throw new UsageException("A worker's master is spark://host:port, as sbin/start-master.sh prints it.");
            }
            return 0;
        });
    }
}
