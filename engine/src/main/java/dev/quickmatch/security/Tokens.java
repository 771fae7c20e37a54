package dev.quickmatch.security;

import dev.quickmatch.base.Failures;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.config.SecurityKeys;
import dev.quickmatch.config.Settings;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.Credentials;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.security.token.Token;
import org.apache.hadoop.security.token.delegation.AbstractDelegationTokenIdentifier;

/** Delegation tokens, with which a process that has no Kerberos ticket reaches a file system. */
public final class Tokens {
    private Tokens() {}

    /**
     * Tokens that nobody will renew.
     *
     * @param usableFor how long until they should be replaced; empty if they do not say when they end
     */
    public record Lease(Credentials credentials, Optional<Duration> usableFor) {}

    /** The roots of the default file system, and of those that the settings name for it. */
    public static Set<URI> named(Settings settings, Configuration configuration) {
        Set<URI> roots = new LinkedHashSet<>(List.of(rootOf("/", configuration)));
        SecurityKeys.pathsNeedingTokens(settings).forEach(path -> roots.add(rootOf(path, configuration)));
        return roots;
    }

    public static URI rootOf(String path, Configuration configuration) {
        URI uri = new Path(path).toUri();
        URI fallback = FileSystem.getDefaultUri(configuration);
        boolean isDefault = uri.getScheme() == null
                || (uri.getAuthority() == null && uri.getScheme().equals(fallback.getScheme()));
        return (isDefault ? fallback : uri).resolve("/");
    }

    /** Adds what the credentials lack. {@code renewer} is empty if nobody is to renew the tokens. */
    public static List<Token<?>> obtain(URI root, String renewer, Credentials into, Configuration configuration)
            throws IOException {
        UserGroupInformation.getLoginUser().checkTGTAndReloginFromKeytab();
        try (FileSystem files = FileSystem.newInstance(root, configuration)) {
            return List.of(files.addDelegationTokens(renewer, into));
        } catch (IOException | IllegalArgumentException e) {
            throw new IOException("Cannot get a token for " + root + ": " + Failures.firstLine(e), e);
        }
    }

    /** Needs a ticket. */
    public static Lease lease(Collection<URI> roots, Settings settings, Configuration configuration)
            throws IOException {
        Credentials credentials = new Credentials();
        List<Duration> lives = new ArrayList<>();
        for (URI root : roots) {
            for (Token<?> token : obtain(
                    root, UserGroupInformation.getCurrentUser().getShortUserName(), credentials, configuration)) {
                // A token does not say when it lapses for want of renewal, but renewing it does.
                if (token.decodeIdentifier() instanceof AbstractDelegationTokenIdentifier id && token.isManaged()) {
                    lives.add(share(renew(token, configuration) - id.getIssueDate(), settings));
                }
            }
        }
        return new Lease(credentials, lives.stream().min(Comparator.naturalOrder()));
    }

    /** When to replace tokens that the ResourceManager keeps renewing, in milliseconds since the epoch. */
    public static long wornOutAt(Credentials credentials, Settings settings) throws IOException {
        long earliest = Long.MAX_VALUE;
        for (Token<?> token : credentials.getAllTokens()) {
            if (token.decodeIdentifier() instanceof AbstractDelegationTokenIdentifier id
                    && id.getMaxDate() > id.getIssueDate()) {
                earliest = Math.min(
                        earliest,
                        id.getIssueDate()
                                + share(id.getMaxDate() - id.getIssueDate(), settings)
                                        .toMillis());
            }
        }
        return earliest;
    }

    public static byte[] toBytes(Credentials credentials) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            credentials.writeTokenStorageToStream(new DataOutputStream(bytes));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    public static Credentials fromBytes(byte[] bytes) throws IOException {
        Credentials credentials = new Credentials();
        credentials.readTokenStorageStream(new DataInputStream(new ByteArrayInputStream(bytes)));
        return credentials;
    }

    /** They replace this JVM's tokens for the same services. Its next connections use them. */
    public static void adopt(byte[] bytes) {
        try {
            UserGroupInformation.getLoginUser().addCredentials(fromBytes(bytes));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static long renew(Token<?> token, Configuration configuration) throws IOException {
        try {
            return token.renew(configuration);
        } catch (InterruptedException e) {
            throw Sneaky.rethrow(e);
        }
    }

    private static Duration share(long lifeMillis, Settings settings) {
        return Duration.ofMillis((long) (settings.get(SecurityKeys.RENEWAL_RATIO) * (double) lifeMillis));
    }
}
