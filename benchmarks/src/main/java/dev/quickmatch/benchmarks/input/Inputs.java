package dev.quickmatch.benchmarks.input;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/**
 * The input of all workloads at one scale.
 *
 * @param folder where text files are kept from one benchmark to the next
 * @param scale 1 for the full size
 * @param location that folder, or one on HDFS with copies of the files
 */
public record Inputs(Path folder, double scale, String location) {

    /** A full size, scaled. */
    public int scaled(int fullSize) {
        return Math.toIntExact(Math.max(1, Math.round(fullSize * scale)));
    }

    public Path path(TextFile file) {
        return folder.resolve(file.fileName(scaled(file.fullLines())));
    }

    /** Where programs read the file. */
    public String uri(TextFile file) {
        return location + "/" + path(file).getFileName();
    }

    /** Where a program may write. */
    public String scratch() {
        return location + "/scratch";
    }

    /** Writes the file unless it is there. An interrupted write leaves nothing under the file's name. */
    public void make(TextFile file) throws IOException {
        Path path = path(file);
        if (Files.exists(path)) {
            return;
        }
        Files.createDirectories(folder);
        Path partial = folder.resolve(ProcessHandle.current().pid() + ".partial");
        try (Writer out = Files.newBufferedWriter(partial)) {
            file.write(scaled(file.fullLines()), out);
        }
        Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE);
    }
}
