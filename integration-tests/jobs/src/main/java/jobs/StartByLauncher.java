package jobs;

import java.io.File;
import java.util.Arrays;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.spark.launcher.SparkAppHandle;
import org.apache.spark.launcher.SparkLauncher;

/**
 * Starts a job through Spark's own launcher, and prints how its handle ends. Takes the home, the master, the log, what to do
 * once it runs ({@code wait}, {@code stop} or {@code kill}), the jar, the class and its arguments.
 */
public final class StartByLauncher {
    private StartByLauncher() {}

    public static void main(String[] args) throws Exception {
        BlockingQueue<SparkAppHandle.State> states = new LinkedBlockingQueue<>();
        SparkAppHandle handle = new SparkLauncher()
                .setSparkHome(args[0])
                .setMaster(args[1])
                .redirectError()
                .redirectOutput(new File(args[2]))
                .setConf(SparkLauncher.DRIVER_MEMORY, "256m")
                .setConf(SparkLauncher.EXECUTOR_MEMORY, "256m")
                .setConf("spark.executor.instances", "1")
                .setAppResource(args[4])
                .setMainClass(args[5])
                .addAppArgs(Arrays.copyOfRange(args, 6, args.length))
                .startApplication(new SparkAppHandle.Listener() {
                    @Override
                    public void stateChanged(SparkAppHandle changed) {
                        states.add(changed.getState());
                    }

                    @Override
                    public void infoChanged(SparkAppHandle changed) {}
                });
        SparkAppHandle.State state;
        do {
            state = states.take();
            System.out.println(state);
            if (state == SparkAppHandle.State.RUNNING && args[3].equals("stop")) {
                handle.stop();
            } else if (state == SparkAppHandle.State.RUNNING && args[3].equals("kill")) {
                handle.kill();
            }
        } while (!state.isFinal());
        System.out.println(handle.getAppId());
    }
}
