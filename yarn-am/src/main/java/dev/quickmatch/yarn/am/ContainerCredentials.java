package dev.quickmatch.yarn.am;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.config.SecurityKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.net.Secret;
import dev.quickmatch.security.Login;
import dev.quickmatch.security.Tokens;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collection;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.security.Credentials;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.yarn.api.records.LocalResource;
import org.apache.hadoop.yarn.security.AMRMTokenIdentifier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What YARN hands to a container in private: the application's secret, delegation tokens, and for a master the keytab.
 * Safe for any thread.
 */
public final class ContainerCredentials {
    private static final Logger LOG = LoggerFactory.getLogger(ContainerCredentials.class);
    static final Text SECRET = new Text("quickmatch.secret");
    private static final Text KEYTAB = new Text("quickmatch.keytab");

    private final Secret secret;
    private final byte @Nullable [] keytab;
    private Credentials tokens;
    private long replaceAtMillis = Long.MAX_VALUE;

    public ContainerCredentials(Secret secret, Credentials tokens, byte @Nullable [] keytab) {
        this.secret = secret;
        this.tokens = select(tokens, false);
        this.keytab = keytab;
    }

    /** Returns the secret. Hadoop's login is left alone if there are no tokens, as an executor may never need it. */
    static Secret logInExecutor() throws IOException {
        Credentials given = given();
        if (given.numberOfTokens() > 0) {
            actAsOwner(given);
        }
        return secretIn(given);
    }

    /** Call it before Hadoop is used. */
    static ContainerCredentials logInMaster(Settings settings) throws IOException {
        Credentials given = given();
        ContainerCredentials own = new ContainerCredentials(secretIn(given), given, given.getSecretKey(KEYTAB));
        if (own.keytab != null) {
            own.logInFromKeytab(own.keytab, settings);
            // Hadoop prefers a token to a ticket, but the file systems' tokens will end, and cannot get others.
            UserGroupInformation.getLoginUser().addCredentials(select(given, true));
        } else if (own.tokens.numberOfTokens() > 0) {
            actAsOwner(given);
        }
        return own;
    }

    /** Hadoop reads the file again for each new ticket. YARN removes it with the container's folder. */
    private void logInFromKeytab(byte[] bytes, Settings settings) throws IOException {
        Path file = Files.createTempFile(
                "keytab", "", PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        Files.write(file, bytes);
        Login.fromKeytab(settings.find(SecurityKeys.PRINCIPAL).orElseThrow(), file.toString());
        replaceAtMillis = Tokens.wornOutAt(tokens, settings);
    }

    /** With Kerberos on, Hadoop would go by the name of the process's user, which may be the NodeManager's. */
    private static void actAsOwner(Credentials given) {
        UserGroupInformation owner =
                UserGroupInformation.createRemoteUser(ContainerEnvironment.variable("HADOOP_USER_NAME"));
        owner.addCredentials(given);
        UserGroupInformation.setLoginUser(owner);
    }

    private static Credentials given() throws IOException {
        Login.findRealm();
        return Tokens.fromBytes(
                Files.readAllBytes(Path.of(ContainerEnvironment.variable("HADOOP_TOKEN_FILE_LOCATION"))));
    }

    private static Secret secretIn(Credentials given) {
        return new Secret(requireNonNull(given.getSecretKey(SECRET), "the secret"));
    }

    /** The master's own token for the ResourceManager, or all but that. It must not reach an executor. */
    private static Credentials select(Credentials all, boolean mastersOwn) {
        Credentials chosen = new Credentials();
        all.getTokenMap().forEach((alias, token) -> {
            if (token.getKind().equals(AMRMTokenIdentifier.KIND_NAME) == mastersOwn) {
                chosen.addToken(alias, token);
            }
        });
        return chosen;
    }

    Secret secret() {
        return secret;
    }

    /** The caller's own copy, as is the next. */
    synchronized Credentials forMaster() {
        Credentials all = withSecret();
        if (keytab != null) {
            all.addSecretKey(KEYTAB, keytab);
        }
        return all;
    }

    /**
     * A node needs valid tokens to fetch an executor's files. The submitter's serve as long as they can, because the
     * ResourceManager keeps them alive until the logs are collected. This may block while it gets others.
     */
    synchronized Credentials forExecutor(Settings settings, Collection<LocalResource> files) {
        long nowMillis = System.currentTimeMillis();
        if (nowMillis >= replaceAtMillis) {
            try {
                Configuration configuration = ClusterConfiguration.load(settings);
                Set<URI> roots = Tokens.named(settings, configuration);
                for (LocalResource file : files) {
                    roots.add(file.getResource().toPath().toUri().resolve("/"));
                }
                Tokens.Lease lease = Tokens.lease(roots, settings, configuration);
                tokens = lease.credentials();
                replaceAtMillis = lease.usableFor()
                        .map(life -> nowMillis + life.toMillis())
                        .orElse(Long.MAX_VALUE);
            } catch (IOException | URISyntaxException e) {
                LOG.warn("{}. An executor is launched with the old tokens.", e.getMessage());
            }
        }
        return withSecret();
    }

    private Credentials withSecret() {
        Credentials all = new Credentials(tokens);
        all.addSecretKey(SECRET, secret.bytes());
        return all;
    }
}
