package dev.quickmatch.yarn.client;

import dev.quickmatch.config.SecurityKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.config.YarnKeys;
import dev.quickmatch.net.Secret;
import dev.quickmatch.security.Login;
import dev.quickmatch.security.Tokens;
import dev.quickmatch.yarn.am.ContainerCredentials;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.security.Credentials;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.yarn.client.util.YarnClientUtils;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gathers what an application's containers need to act for its user. */
final class SubmitterCredentials {
    private static final Logger LOG = LoggerFactory.getLogger(SubmitterCredentials.class);

    /** The roots of URIs on the file systems that issue tokens, wherever they stand in a text. */
    private static final Pattern ROOT = Pattern.compile("\\b(?:hdfs|viewfs|s?webhdfs|ofs)://[\\w.:-]+");

    private SubmitterCredentials() {}

    /** {@code arguments} are the program's, if it will run where it cannot get tokens for itself. */
    static ContainerCredentials gather(
            Secret secret, Settings settings, List<String> arguments, Configuration configuration) throws IOException {
        // A workflow scheduler may have handed us tokens in place of a ticket.
        Credentials tokens = UserGroupInformation.getCurrentUser().getCredentials();
        if (!Login.hasTicket()) {
            return new ContainerCredentials(secret, tokens, null);
        }
        String resourceManager = YarnClientUtils.getRmPrincipal(configuration);
        if (resourceManager == null || resourceManager.isEmpty()) {
            throw new UsageException(
                    "The cluster is secured, but yarn-site.xml has no " + YarnConfiguration.RM_PRINCIPAL + ".");
        }
        Set<URI> foreign = settings.get(SecurityKeys.NOT_RENEWED).stream()
                .map(path -> Tokens.rootOf(path, configuration))
                .collect(Collectors.toSet());
        Set<URI> needed = Tokens.named(settings, configuration);
        Set<URI> all = new LinkedHashSet<>(needed);
        mentionedIn(Stream.concat(arguments.stream(), settings.values().values().stream()))
                .forEach(root -> all.add(Tokens.rootOf(root + "/", configuration)));
        for (URI root : all) {
            try {
                Credentials found = new Credentials(tokens);
                String renewer = foreign.contains(root) ? "" : resourceManager;
                BackgroundCall.within(
                        settings.get(YarnKeys.ANSWER_TIMEOUT),
                        "tokens",
                        () -> Tokens.obtain(root, renewer, found, configuration));
                tokens.addAll(found);
            } catch (IOException e) {
                String problem = e instanceof SocketTimeoutException
                        ? "Cannot get a token for " + root + ": " + e.getMessage()
                        : String.valueOf(e.getMessage());
                if (needed.contains(root)) {
                    throw new UsageException(problem + ".", e);
                }
                LOG.warn("{}. The job will not be able to use it.", problem);
            }
        }
        Optional<String> keytab = settings.find(SecurityKeys.KEYTAB);
        return new ContainerCredentials(
                secret, tokens, keytab.isPresent() ? Files.readAllBytes(Path.of(keytab.get())) : null);
    }

    private static List<String> mentionedIn(Stream<String> texts) {
        return texts.flatMap(text -> ROOT.matcher(text).results())
                .map(MatchResult::group)
                .distinct()
                .toList();
    }
}
