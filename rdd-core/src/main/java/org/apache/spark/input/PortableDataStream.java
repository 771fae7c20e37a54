package org.apache.spark.input;

import dev.quickmatch.base.Internal;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.io.HadoopSettings;
import dev.quickmatch.io.StoredFile;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.input.CombineFileSplit;

/** A file that is not yet open. It can be cached, shuffled and collected, and then opened wherever it is. */
public class PortableDataStream implements Serializable {
    private static final long serialVersionUID = 1L;

    private final StoredFile file;

    @Internal
    public PortableDataStream(StoredFile file) {
        this.file = file;
    }

    public PortableDataStream(CombineFileSplit isplit, TaskAttemptContext context, Integer index) {
        this(new StoredFile(isplit.getPath(index).toUri().toString(), HadoopSettings.of(context.getConfiguration())));
    }

    /** A new stream of the bytes as they are stored, which the caller must close. */
    public DataInputStream open() {
        try {
            return file.open();
        } catch (IOException e) {
            throw Sneaky.rethrow(e);
        }
    }

    public byte[] toArray() {
        try (DataInputStream in = file.open()) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw Sneaky.rethrow(e);
        }
    }

    public String getPath() {
        return file.path().toString();
    }

    public Configuration getConfiguration() {
        return file.configuration();
    }
}
