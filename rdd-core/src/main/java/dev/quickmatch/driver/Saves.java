package dev.quickmatch.driver;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.io.HadoopSettings;
import dev.quickmatch.io.TextOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The actions that write files, or go through Hadoop's output formats. */
public final class Saves {
    private Saves() {}

    public static void text(Dataset data, String folder, @Nullable String codecClass) {
        Driver driver = data.driver();
        driver.checkRunning();
        try {
            Actions.save(
                    data,
                    TextOutput.begin(
                            folder, codecClass, HadoopSettings.of(driver.hadoopConfiguration()), driver.fileSystems()));
        } catch (IOException e) {
            throw Sneaky.rethrow(e);
        }
    }
}
