package dev.quickmatch.standalone;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.quickmatch.config.NetworkKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StandaloneKeys;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.net.Network;
import dev.quickmatch.net.Secret;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The file with the secret that the master, its workers and its users share, as hexadecimal digits on one line. Each
 * application's own secret is derived from it.
 */
record ClusterSecret(Path file, Secret secret) {
    private static final String NAME = "standalone.secret";

    /** Throws {@link UsageException} if there is none. */
    static ClusterSecret read(Settings settings) {
        List<Path> places = places(settings);
        return read(places.stream()
                .filter(Files::exists)
                .findFirst()
                .orElseThrow(() -> new UsageException(
                        "A standalone cluster admits only those who have its secret, and there is none in "
                                + places.stream().map(Path::toString).collect(Collectors.joining(" or ")) + ". "
                                + remedy(places.get(0)))));
    }

    /** For the master, which writes one at its first start. */
    static ClusterSecret readOrCreate(Settings settings) {
        List<Path> places = places(settings);
        if (places.stream().noneMatch(Files::exists)) {
            Path file = places.stream()
                    .filter(place -> Files.isWritable(requireNonNull(place.getParent())))
                    .findFirst()
                    .orElse(places.get(places.size() - 1));
            try {
                Files.createDirectories(requireNonNull(file.getParent()));
                Files.createFile(
                        file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
                Files.writeString(
                        file, HexFormat.of().formatHex(Secret.generate().bytes()) + "\n");
            } catch (IOException e) {
                throw new UsageException(
                        "Cannot write the cluster's secret: " + e + ". Name another file with "
                                + StandaloneKeys.SECRET_FILE.key() + ".",
                        e);
            }
        }
        return read(settings);
    }

    static String remedy(Path file) {
        return "Copy the master's " + NAME + " to " + file + ", keeping it private (scp -p), or name a copy with "
                + StandaloneKeys.SECRET_FILE.key() + ". sbin/start-master.sh says where it is.";
    }

    private static ClusterSecret read(Path file) {
        try {
            if (Files.getPosixFilePermissions(file).contains(PosixFilePermission.OTHERS_READ)) {
                throw new UsageException(
                        "Anyone can read the cluster's secret, and with it run programs on the workers. Run: chmod o= "
                                + file);
            }
            String digits = new String(Files.readAllBytes(file), UTF_8)
                    .replace("\uFEFF", "")
                    .strip();
            if (!digits.matches("\\p{XDigit}{" + 2 * Secret.BYTES + "}")) {
                throw new UsageException(file + " does not hold a cluster's secret, which is " + 2 * Secret.BYTES
                        + " hexadecimal digits. " + remedy(file));
            }
            return new ClusterSecret(file, new Secret(HexFormat.of().parseHex(digits)));
        } catch (IOException e) {
            throw new UsageException(
                    "Cannot read the cluster's secret: " + e + ". Ask its owner for a copy, and name that with "
                            + StandaloneKeys.SECRET_FILE.key() + ".",
                    e);
        }
    }

    private static List<Path> places(Settings settings) {
        Optional<String> named = settings.find(StandaloneKeys.SECRET_FILE);
        if (named.isPresent()) {
            return List.of(Path.of(named.get()).toAbsolutePath());
        }
        String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
        return Stream.concat(
                        Stream.ofNullable(System.getenv("SPARK_CONF_DIR")).map(Path::of),
                        Stream.of(Path.of(home, ".quickmatch")))
                .map(folder -> folder.resolve(NAME).toAbsolutePath())
                .toList();
    }

    /** Both ends of a connection to the master wait equally long, whatever an application has set for its own. */
    Network network(Settings settings) {
        return new Network(
                secret,
                new Settings(Map.of(
                        NetworkKeys.TIMEOUT.key(),
                        "60s",
                        NetworkKeys.ENCRYPT.key(),
                        Boolean.toString(NetworkKeys.encrypts(settings)))));
    }
}
