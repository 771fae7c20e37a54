package dev.quickmatch.io;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.hadoop.conf.Configurable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.conf.Configured;
import org.apache.hadoop.io.Writable;
import org.apache.hadoop.mapreduce.InputFormat;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.JobStatus;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.OutputFormat;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.RecordWriter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;

/** Formats that, like a database's, know no files. */
final class TableFormats {
    static final String ROWS = "table.rows";
    static final Queue<String> EVENTS = new ConcurrentLinkedQueue<>();

    private TableFormats() {}

    /** Writable only in name. */
    static final class Row implements Writable {
        final List<Integer> cells = new ArrayList<>();

        @Override
        public void write(DataOutput out) {}

        @Override
        public void readFields(DataInput in) {}
    }

    static final class Range extends InputSplit implements Serializable {
        private static final long serialVersionUID = 1L;

        final int first;

        Range(int first) {
            this.first = first;
        }

        @Override
        public long getLength() {
            return 0;
        }

        @Override
        public String[] getLocations() {
            return new String[] {"host" + first, "localhost"};
        }
    }

    /** Two splits, whose readers reuse their key and their value. */
    static final class Input extends InputFormat<StringBuilder, Row> implements Configurable {
        private final Configured configured = new Configured();

        @Override
        public void setConf(Configuration configuration) {
            configured.setConf(configuration);
        }

        @Override
        public Configuration getConf() {
            return configured.getConf();
        }

        @Override
        public List<InputSplit> getSplits(JobContext job) {
            return List.of(new Range(0), new Range(getConf().getInt(ROWS, 0)));
        }

        @Override
        public RecordReader<StringBuilder, Row> createRecordReader(InputSplit split, TaskAttemptContext context) {
            int first = ((Range) split).first;
            return new RecordReader<>() {
                private final StringBuilder key = new StringBuilder();
                private final Row row = new Row();
                private int read;

                @Override
                public void initialize(InputSplit same, TaskAttemptContext task) {}

                @Override
                public boolean nextKeyValue() {
                    key.replace(0, key.length(), "k" + (first + read));
                    row.cells.clear();
                    row.cells.add(first + read);
                    return read++ < getConf().getInt(ROWS, 0);
                }

                @Override
                public StringBuilder getCurrentKey() {
                    return key;
                }

                @Override
                public Row getCurrentValue() {
                    return row;
                }

                @Override
                public float getProgress() {
                    return 0;
                }

                @Override
                public void close() {
                    EVENTS.add("close reader");
                }
            };
        }
    }

    /** Its committer publishes what its writer was given. */
    static final class Output extends OutputFormat<Object, Object> {
        private final List<Object> written = new ArrayList<>();

        @Override
        public void checkOutputSpecs(JobContext job) {
            EVENTS.add("check");
        }

        @Override
        public RecordWriter<Object, Object> getRecordWriter(TaskAttemptContext context) {
            return new RecordWriter<>() {
                @Override
                public void write(Object key, Object value) {
                    written.add(context.getConfiguration().get("table.prefix") + key + value);
                }

                @Override
                public void close(TaskAttemptContext task) {
                    EVENTS.add("close writer");
                }
            };
        }

        @Override
        public OutputCommitter getOutputCommitter(TaskAttemptContext context) {
            return new OutputCommitter() {
                @Override
                public void setupJob(JobContext job) {
                    job.getConfiguration().set("table.prefix", "#");
                    EVENTS.add("set up job");
                }

                @Override
                public void commitJob(JobContext job) {
                    EVENTS.add("commit job");
                }

                @Override
                public void abortJob(JobContext job, JobStatus.State state) {
                    EVENTS.add("abort job");
                }

                @Override
                public void setupTask(TaskAttemptContext task) {
                    EVENTS.add("set up task");
                }

                @Override
                public boolean needsTaskCommit(TaskAttemptContext task) {
                    return true;
                }

                @Override
                public void commitTask(TaskAttemptContext task) {
                    EVENTS.add("commit " + written);
                }

                @Override
                public void abortTask(TaskAttemptContext task) {
                    EVENTS.add("abort task");
                }
            };
        }
    }
}
