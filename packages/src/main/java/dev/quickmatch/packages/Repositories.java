package dev.quickmatch.packages;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quickmatch.config.PackageKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.repository.RepositoryPolicy;
import org.eclipse.aether.util.repository.AuthenticationBuilder;

/** Where artifacts are looked for: what Maven has on this machine, the user's repositories, and the central one. */
final class Repositories {
    private static final Pattern HTTP = Pattern.compile("(https?://)(?:([^/:]*):([^/]*)@)?(.+)");

    private Repositories() {}

    static List<RemoteRepository> of(Settings settings, Path home) {
        List<String> urls = new ArrayList<>();
        Path mavens = home.resolve(".m2/repository");
        if (Files.isDirectory(mavens)) {
            urls.add(mavens.toUri().toString());
        }
        urls.addAll(settings.get(PackageKeys.REPOSITORIES));
        urls.add(settings.get(PackageKeys.CENTRAL));
        return urls.stream()
                .filter(url -> !url.isEmpty())
                .distinct()
                .map(Repositories::parse)
                .toList();
    }

    /** A password leaves the URL here, so that no message has it. */
    private static RemoteRepository parse(String url) {
        if (url.startsWith("file:")) {
            // What `mvn install` writes has no checksums, and may change at any time.
            return at(url, RepositoryPolicy.UPDATE_POLICY_ALWAYS, RepositoryPolicy.CHECKSUM_POLICY_IGNORE)
                    .build();
        }
        Matcher http = HTTP.matcher(url);
        if (!http.matches()) {
            throw new UsageException("The repository " + Settings.displayed("", url)
                    + " must be a URL that begins with https://, http:// or file:.");
        }
        RemoteRepository.Builder repository = at(
                http.group(1) + http.group(4),
                RepositoryPolicy.UPDATE_POLICY_DAILY,
                RepositoryPolicy.CHECKSUM_POLICY_FAIL);
        if (http.group(2) != null) {
            repository.setAuthentication(new AuthenticationBuilder()
                    .addUsername(decoded(http.group(2)))
                    .addPassword(decoded(http.group(3)))
                    .build());
        }
        return repository.build();
    }

    /** The cache remembers by id where an artifact came from, so the id follows from the URL. */
    private static RemoteRepository.Builder at(String url, String snapshotUpdates, String checksums) {
        return new RemoteRepository.Builder("repository-" + Integer.toHexString(url.hashCode()), "default", url)
                .setPolicy(new RepositoryPolicy(true, snapshotUpdates, checksums));
    }

    private static String decoded(String text) {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException notEscaped) {
            return text;
        }
    }
}
