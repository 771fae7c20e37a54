package org.apache.spark.api.java;

import dev.quickmatch.driver.Driver;
import dev.quickmatch.driver.Reads;

/** The methods of {@link JavaSparkContext} that read files and Hadoop's input formats. */
abstract class FileReading {
    abstract Driver driver();

    public abstract Integer defaultMinPartitions();

    public JavaRDD<String> textFile(String path) {
        return textFile(path, defaultMinPartitions());
    }

    /** Reads the UTF-8 lines of files, folders and globs, separated by commas. A suffix selects the decompression. */
    public JavaRDD<String> textFile(String path, int minPartitions) {
        return new JavaRDD<String>(Reads.text(driver(), path, minPartitions)).setName(path);
    }
}
