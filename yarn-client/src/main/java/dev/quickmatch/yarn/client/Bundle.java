package dev.quickmatch.yarn.client;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * An archive that is yet to be written. Equal entries give equal bytes. Nothing is compressed: most entries are jars,
 * and nodes then unpack at the speed of a copy.
 */
final class Bundle {
    private static final LocalDateTime ENTRY_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);
    private static final int BUFFER_BYTES = 1 << 16;

    /** Opened twice: for the checksum that precedes an entry, and for its bytes. */
    interface Source {
        InputStream open() throws IOException;
    }

    private record Entry(Source source, long bytes, long crc) {}

    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private final byte[] buffer = new byte[BUFFER_BYTES];

    void add(String name, Source source) throws IOException {
        CRC32 crc = new CRC32();
        long bytes = 0;
        try (InputStream in = source.open()) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                crc.update(buffer, 0, count);
                bytes += count;
            }
        }
        entries.put(name, new Entry(source, bytes, crc.getValue()));
    }

    void add(String name, byte[] content) throws IOException {
        add(name, () -> new ByteArrayInputStream(content));
    }

    /** A file as it is, or a folder of classes as a jar. */
    void add(String name, Path path) throws IOException {
        if (Files.isDirectory(path)) {
            add(name, jarOf(path));
        } else {
            add(name, () -> Files.newInputStream(path));
        }
    }

    /** Each entry's name, size and checksum: what tells one bundle's content from another's. */
    String listing() {
        StringBuilder listing = new StringBuilder();
        entries.forEach((name, entry) -> listing.append(name + " " + entry.bytes() + " " + entry.crc() + "\n"));
        return listing.toString();
    }

    /** Closes the stream. Fails if a source has changed since it was added. */
    void writeTo(OutputStream out) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(out, BUFFER_BYTES))) {
            for (Map.Entry<String, Entry> named : entries.entrySet()) {
                ZipEntry header = new ZipEntry(named.getKey());
                header.setMethod(ZipEntry.STORED);
                header.setTimeLocal(ENTRY_TIME);
                header.setSize(named.getValue().bytes());
                header.setCrc(named.getValue().crc());
                zip.putNextEntry(header);
                try (InputStream in = named.getValue().source().open()) {
                    in.transferTo(zip);
                }
            }
        }
    }

    byte[] toBytes() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        writeTo(out);
        return out.toByteArray();
    }

    private static byte[] jarOf(Path folder) throws IOException {
        Bundle jar = new Bundle();
        Path root = folder.toRealPath();
        try (Stream<Path> paths = Files.walk(root)) {
            for (Path file : paths.filter(Files::isRegularFile).sorted().toList()) {
                jar.add(root.relativize(file).toString().replace(File.separatorChar, '/'), file);
            }
        }
        return jar.toBytes();
    }
}
