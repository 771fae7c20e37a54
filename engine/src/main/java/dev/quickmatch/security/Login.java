package dev.quickmatch.security;

import dev.quickmatch.config.SecurityKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.security.SecurityUtil;
import org.apache.hadoop.security.UserGroupInformation;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sets Hadoop's login user, which is one for the whole JVM and so holds on every thread. */
public final class Login {
    private static final Logger LOG = LoggerFactory.getLogger(Login.class);
    private static final String KRB5_PROPERTY = "java.security.krb5.conf";

    public static final String ADVICE = "Log in with kinit, or give spark-submit --principal and --keytab.";

    private Login() {}

    /** Does what the settings ask, unless it is done. Call it before Hadoop is used. Throws {@link UsageException}. */
    public static synchronized void establish(Settings settings, Configuration configuration) throws IOException {
        Optional<String> principal = settings.find(SecurityKeys.PRINCIPAL);
        Optional<String> keytab = settings.find(SecurityKeys.KEYTAB);
        Optional<String> proxy = settings.find(SecurityKeys.PROXY_USER);
        if (principal.isPresent() != keytab.isPresent()) {
            throw new UsageException(
                    "--principal and --keytab go together. Give both, or neither and log in with kinit.");
        } else if (keytab.isPresent() && proxy.isPresent()) {
            throw new UsageException(
                    "--proxy-user cannot go with --keytab, which would put your keys in that user's containers. Log in with kinit.");
        }
        if (SecurityUtil.getAuthenticationMethod(configuration) != UserGroupInformation.AuthenticationMethod.SIMPLE) {
            enableKerberos(configuration);
            if (keytab.isPresent() && !UserGroupInformation.isLoginKeytabBased()) {
                fromKeytab(principal.orElseThrow(), keytab.get());
            }
        } else if (keytab.isPresent()) {
            LOG.warn("The keytab is not used, because hadoop.security.authentication is simple.");
        }
        if (proxy.isPresent()
                && !UserGroupInformation.getLoginUser().getUserName().equals(proxy.get())) {
            UserGroupInformation.setLoginUser(
                    UserGroupInformation.createProxyUser(proxy.get(), UserGroupInformation.getLoginUser()));
        }
    }

    /** kinit reads the variable KRB5_CONFIG, and Java does not. Call it before Hadoop is used. */
    public static void findRealm() {
        String file = System.getenv("KRB5_CONFIG");
        if (file != null && !file.isEmpty() && System.getProperty(KRB5_PROPERTY) == null) {
            System.setProperty(KRB5_PROPERTY, file);
        }
    }

    private static void enableKerberos(Configuration configuration) {
        findRealm();
        if (!UserGroupInformation.isSecurityEnabled()) {
            UserGroupInformation.setConfiguration(configuration);
            UserGroupInformation.setLoginUser(null);
        }
    }

    public static void fromKeytab(String principal, String keytab) {
        if (!Files.isRegularFile(Path.of(keytab)) || !Files.isReadable(Path.of(keytab))) {
            throw new UsageException("The keytab " + keytab + " does not exist, or cannot be read.");
        }
        try {
            UserGroupInformation.loginUserFromKeytab(principal, keytab);
        } catch (IOException e) {
            String reason = String.valueOf(
                            Objects.requireNonNullElse(e.getCause(), e).getMessage())
                    .strip();
            throw new UsageException(
                    "Cannot log in as " + principal + " from " + keytab + ": "
                            + (reason.contains("Unable to obtain password")
                                    ? "it has no key of that principal"
                                    : reason)
                            + ". klist -k lists a keytab's principals.",
                    e);
        }
    }

    /** Throws {@link UsageException} if the cluster wants Kerberos, and this JVM has neither a ticket nor tokens. */
    public static void requireCredentials() throws IOException {
        if (UserGroupInformation.isSecurityEnabled()
                && !hasTicket()
                && UserGroupInformation.getCurrentUser().getTokens().isEmpty()) {
            throw new UsageException("This cluster is secured with Kerberos, and there is no valid ticket in "
                    + Objects.requireNonNullElse(System.getenv("KRB5CCNAME"), "the default ticket cache") + ". "
                    + ADVICE
                    + " Java reads only caches that are files.");
        }
    }

    /** Only a ticket, and no token, can get more tokens. */
    public static boolean hasTicket() throws IOException {
        UserGroupInformation user = UserGroupInformation.getCurrentUser();
        return UserGroupInformation.isSecurityEnabled()
                && Objects.requireNonNullElse(user.getRealUser(), user).hasKerberosCredentials();
    }
}
