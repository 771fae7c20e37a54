package dev.quickmatch.io;

import java.io.IOException;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Records outside the application. The driver asks for the splits once, and each task gets a copy to open one. */
public interface RecordSource extends Serializable {
    /** One for each partition. */
    List<Split> splits(FileSystems fileSystems) throws IOException;

    /**
     * If the task {@linkplain TaskIo#keepsRecords keeps records}, none changes after it has been given.
     * A task may open thousands of splits in turn, so a split's files are
     * closed at its last record, and at the end of the task at the latest.
     */
    Iterator<@Nullable Object> open(Split split, TaskIo task) throws IOException;
}
