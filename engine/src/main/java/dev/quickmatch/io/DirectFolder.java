package dev.quickmatch.io;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.JobID;
import org.apache.hadoop.mapreduce.lib.output.FileOutputCommitter;

/** An output folder in which the format and the committer work directly. */
final class DirectFolder extends NewFolder {
    /** The committer removes it with the rest of its temporary folder. */
    static final String CLAIM = FileOutputCommitter.PENDING_DIR_NAME + "/_claimed";

    DirectFolder(Path target, SaveFormat format, Configuration configuration) {
        super(target, format, configuration);
    }

    @Override
    Path path() {
        return target;
    }

    /** Two saves that start together both pass the check for an existing folder, and would mix their files. */
    @Override
    void claim() throws IOException {
        Path claim = new Path(target, CLAIM);
        try {
            if ("file".equals(target.toUri().getScheme())) {
                // Hadoop's local file system tests and creates in two steps.
                Files.createFile(java.nio.file.Path.of(claim.toUri().getPath()));
            } else if (renamesAtOnce(target)) {
                files().create(claim, false).close();
            }
        } catch (FileAlreadyExistsException | org.apache.hadoop.fs.FileAlreadyExistsException e) {
            throw taken();
        }
    }

    @Override
    void publish(JobID job, int partitions) throws IOException {
        removeLateAttempts(job);
    }

    /** Some committers publish each part when its task ends. Whatever a program's format wrote stays. */
    @Override
    void discard() throws IOException {
        FileSystem files = files();
        if (!files.exists(target) || files.exists(new Path(target, FileOutputCommitter.SUCCEEDED_FILE_NAME))) {
            return;
        }
        for (FileStatus entry : files.listStatus(target)) {
            if (entry.isFile() && format.isOwnPart(entry.getPath().getName())) {
                files.delete(entry.getPath(), false);
            }
        }
        if (files.listStatus(target).length == 0) {
            files.delete(target, false);
        }
    }
}
