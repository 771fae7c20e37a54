package dev.quickmatch.memory;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Writes a local file as a series of {@link FileSection}s. Each carries its own index, so the heap holds nothing for a
 * chunk on disk. The file is open only while a section is. Used by one thread at a time.
 */
public final class ChunkFile {
    private final Path path;
    private final boolean encrypted;
    private @Nullable SectionCipher cipher;
    private @Nullable OutputStream out;
    private ByteArrayOutputStream index = new ByteArrayOutputStream(0);
    private long sectionStart;
    private long position;

    ChunkFile(Path path, boolean encrypted) {
        this.path = path;
        this.encrypted = encrypted;
    }

    /** The chunks in the open section. */
    public int openChunks() {
        return index.size() / FileSection.ENTRY_BYTES;
    }

    /**
     * Within a section, no tag may be less than the one before. If this throws, the open section is gone, and earlier
     * ones are intact.
     */
    public void add(long tag, byte[] chunk) throws IOException {
        long offset = write(chunk);
        index.writeBytes(FileSection.entryOf(tag, offset, chunk));
    }

    /** Makes the added chunks readable. It fails as {@link #add} does. */
    public FileSection endSection() throws IOException {
        long indexOffset = write(index.toByteArray());
        FileSection section = new FileSection(path, cipher, indexOffset, openChunks());
        try {
            closeSection();
        } catch (IOException e) {
            throw abandonSection(e);
        }
        return section;
    }

    /** Deletes the file. It may be called twice. */
    public void delete() {
        discardSection();
        LocalFolders.delete(path);
    }

    /** Returns where the bytes begin. */
    private long write(byte[] bytes) throws IOException {
        try {
            if (out == null) {
                sectionStart = path.toFile().length();
                position = sectionStart;
                cipher = encrypted ? new SectionCipher() : null;
                out = new BufferedOutputStream(new FileOutputStream(path.toFile(), true), 1 << 16);
            }
            for (int at = 0, count; at < bytes.length; at += count) {
                count = Math.min(FileRegion.SLICE_BYTES, bytes.length - at);
                if (cipher == null) {
                    out.write(bytes, at, count);
                } else {
                    // A copy is encrypted, since other threads may be reading the chunk.
                    byte[] slice = Arrays.copyOfRange(bytes, at, at + count);
                    cipher.apply(position + at, slice, count);
                    out.write(slice);
                }
            }
        } catch (IOException e) {
            throw abandonSection(e);
        }
        position += bytes.length;
        return position - bytes.length;
    }

    private void closeSection() throws IOException {
        OutputStream open = out;
        out = null;
        index = new ByteArrayOutputStream(0);
        if (open != null) {
            open.close();
        }
    }

    private void discardSection() {
        try {
            closeSection();
        } catch (IOException e) {
            // What could not be written is no longer wanted.
        }
    }

    /** Gives the disk back what the section took, and returns the failure as the user should see it. */
    private IOException abandonSection(IOException cause) {
        discardSection();
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            file.setLength(sectionStart);
        } catch (IOException e) {
            // Nothing points into what is left, and a later section begins after it.
        }
        return LocalFolders.cannotWrite(path, cause);
    }
}
