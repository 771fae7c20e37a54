package dev.quickmatch.driver;

import dev.quickmatch.io.CheckpointInput;
import dev.quickmatch.io.HadoopSettings;
import dev.quickmatch.io.TextInput;

/** Makes the datasets that come from files and from Hadoop's input formats. */
public final class Reads {
    private Reads() {}

    public static Dataset text(Driver driver, String paths, int minPartitions) {
        return Sources.stored(driver, new TextInput(paths, minPartitions, settingsOf(driver)));
    }

    public static Dataset checkpoint(Driver driver, String folder) {
        return Sources.stored(driver, new CheckpointInput(folder, settingsOf(driver)));
    }

    private static HadoopSettings settingsOf(Driver driver) {
        return HadoopSettings.of(driver.hadoopConfiguration());
    }
}
