package dev.quickmatch.io;

import static org.apache.hadoop.mapreduce.lib.input.FileInputFormat.LIST_STATUS_NUM_THREADS;
import static org.apache.hadoop.mapreduce.lib.input.FileInputFormat.PATHFILTER_CLASS;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.config.FileKeys;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.UsageException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathFilter;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.mapred.FileInputFormat;
import org.apache.hadoop.mapred.InvalidInputException;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.util.functional.FutureIO;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Finds the files that an input path names, by the rules of Hadoop's {@code FileInputFormat}. */
enum InputListing {
    OLD_API,
    NEW_API,

    /** As the new API, but it passes over folders within folders. */
    WHOLE_FILES;

    private static final String RECURSIVE = "mapreduce.input.fileinputformat.input.dir.recursive";
    private static final String SKIP_FOLDERS = "mapreduce.input.fileinputformat.input.dir.nonrecursive.ignore.subdirs";

    private interface Lister {
        FutureTask<List<FileStatus>> start(Path folder) throws IOException;
    }

    /** @param paths files, folders and globs, separated by commas */
    List<FileStatus> list(String paths, HadoopSettings settings, FileSystems fileSystems) throws IOException {
        Configuration configuration = fileSystems.configuration(settings);
        PathFilter filter = filterOf(configuration.get(PATHFILTER_CLASS) == null ? null : fileSystems.newJob(settings));
        String workingFolder = configuration.get(MRJobConfig.WORKING_DIR);
        List<FileStatus> found = new ArrayList<>();
        List<IOException> problems = new ArrayList<>();
        for (String item : splitAtCommas(paths)) {
            Path pattern = workingFolder == null ? new Path(item) : new Path(workingFolder, item);
            FileSystem fileSystem = fileSystems.of(pattern, settings);
            pattern = fileSystem.makeQualified(pattern);
            FileStatus[] matches = fileSystem.globStatus(pattern, filter);
            if (matches != null && matches.length > 0) {
                found.addAll(Arrays.asList(matches));
            } else if (skipsMissing(configuration)) {
                warnOfMissing(pattern);
            } else {
                problems.add(new IOException(
                        matches == null
                                ? whyNot(pattern, fileSystem)
                                : "Input pattern " + pattern + " matches 0 files"));
            }
        }
        if (!problems.isEmpty()) {
            throw invalid(problems);
        }
        int threads = configuration.getInt(LIST_STATUS_NUM_THREADS, 1);
        ExecutorService pool = threads > 1 ? Executors.newFixedThreadPool(threads, new DaemonThreads("listing")) : null;
        try {
            List<FileStatus> files = new ArrayList<>();
            addFiles(
                    found,
                    folder -> {
                        FileSystem fileSystem = fileSystems.of(folder, settings);
                        FutureTask<List<FileStatus>> listing = new FutureTask<>(() -> children(folder, fileSystem));
                        if (pool != null) {
                            pool.execute(listing);
                        }
                        return listing;
                    },
                    filter,
                    configuration,
                    files);
            return files;
        } finally {
            if (pool != null) {
                pool.shutdownNow();
            }
        }
    }

    /** The driver puts this setting among a read's Hadoop settings. */
    static boolean skipsMissing(Configuration configuration) {
        return configuration.getBoolean(FileKeys.IGNORE_MISSING.key(), false);
    }

    /** Those of a format's paths that match something. */
    static Path[] withoutMissing(Path[] patterns, JobConf job) throws IOException {
        PathFilter filter = filterOf(job);
        List<Path> present = new ArrayList<>();
        for (Path pattern : patterns) {
            FileStatus[] matches = pattern.getFileSystem(job).globStatus(pattern, filter);
            if (matches != null && matches.length > 0) {
                present.add(pattern);
            } else {
                warnOfMissing(pattern);
            }
        }
        return present.toArray(Path[]::new);
    }

    private static void warnOfMissing(Path pattern) {
        LoggerFactory.getLogger(InputListing.class)
                .warn("Skipped {}, which matches no file, as {} allows.", pattern, FileKeys.IGNORE_MISSING.key());
    }

    private static PathFilter filterOf(@Nullable JobConf job) {
        PathFilter own = job == null ? null : FileInputFormat.getInputPathFilter(job);
        return path -> isVisible(path) && (own == null || own.accept(path));
    }

    private static String whyNot(Path path, FileSystem fileSystem) throws IOException {
        if (!fileSystem.exists(path)) {
            return "Input path does not exist: " + path;
        }
        return "Input path " + path
                + (isVisible(path)
                        ? " is rejected by the filter in " + PATHFILTER_CLASS + ", which is asked about folders too"
                        : " is hidden: its name begins with _ or a dot");
    }

    /** Adds the files among the entries and in their folders, in order. The entries' folders may be listed side by side. */
    private void addFiles(
            List<FileStatus> entries,
            Lister lister,
            PathFilter filter,
            Configuration configuration,
            List<FileStatus> files)
            throws IOException {
        Queue<FutureTask<List<FileStatus>>> listings = new ArrayDeque<>();
        for (FileStatus entry : entries) {
            if (entry.isDirectory()) {
                listings.add(lister.start(entry.getPath()));
            }
        }
        for (FileStatus entry : entries) {
            if (!entry.isDirectory()) {
                files.add(entry);
                continue;
            }
            FutureTask<List<FileStatus>> listing = listings.remove();
            // Does nothing if a thread of the pool has begun it.
            listing.run();
            List<FileStatus> wanted = new ArrayList<>();
            for (FileStatus child : FutureIO.awaitFuture(listing)) {
                if (!filter.accept(child.getPath())) {
                    continue;
                }
                if (!child.isDirectory() || configuration.getBoolean(RECURSIVE, false)) {
                    wanted.add(child);
                } else if (this != WHOLE_FILES && !configuration.getBoolean(SKIP_FOLDERS, false)) {
                    throw invalid(List.of(new IOException("Input folder " + entry.getPath()
                            + " holds the folder " + child.getPath().getName() + ". Use a glob, or set "
                            + Keys.HADOOP_PREFIX + RECURSIVE + "=true.")));
                }
            }
            addFiles(wanted, lister, filter, configuration, files);
        }
    }

    private IOException invalid(List<IOException> problems) {
        return this == OLD_API
                ? new InvalidInputException(problems)
                : new org.apache.hadoop.mapreduce.lib.input.InvalidInputException(problems);
    }

    /** The visible ones, in name order, with their blocks. */
    static List<FileStatus> children(Path folder, FileSystem fileSystem) throws IOException {
        List<FileStatus> children = new ArrayList<>();
        for (RemoteIterator<LocatedFileStatus> listing = fileSystem.listLocatedStatus(folder); listing.hasNext(); ) {
            children.add(listing.next());
        }
        children.removeIf(child -> !isVisible(child.getPath()));
        children.sort(Comparator.comparing(FileStatus::getPath));
        return children;
    }

    private static boolean isVisible(Path path) {
        return !path.getName().startsWith("_") && !path.getName().startsWith(".");
    }

    /** A comma inside a glob's braces separates nothing. */
    private static List<String> splitAtCommas(String paths) {
        List<String> items = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int i = 0; i < paths.length(); i++) {
            char c = paths.charAt(i);
            depth += c == '{' ? 1 : c == '}' ? -1 : 0;
            if (c == ',' && depth == 0) {
                items.add(paths.substring(start, i));
                start = i + 1;
            }
        }
        items.add(paths.substring(start));
        if (items.contains("")) {
            throw new UsageException("The input path \"" + paths + "\" is empty, or has an empty item.");
        }
        return items;
    }
}
