package dev.quickmatch.yarn.am;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.config.Settings;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Secret;
import dev.quickmatch.security.Tokens;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.security.Credentials;
import org.apache.hadoop.security.token.Token;
import org.apache.hadoop.yarn.api.records.ApplicationAccessType;
import org.apache.hadoop.yarn.api.records.ContainerLaunchContext;
import org.apache.hadoop.yarn.security.AMRMTokenIdentifier;
import org.junit.jupiter.api.Test;

class ContainerCredentialsTest {
    private static final Text HDFS = new Text("HDFS_DELEGATION_TOKEN");
    private static final StoredFile STORED = LaunchTest.STORED;

    private static LaunchContexts contexts(Map<String, String> settings) {
        Credentials tokens = new Credentials();
        List.of(HDFS, AMRMTokenIdentifier.KIND_NAME)
                .forEach(kind -> tokens.addToken(kind, new Token<>(new byte[1], new byte[1], kind, kind)));
        Launch given = LaunchTest.CLIENT_MODE;
        return new LaunchContexts(
                new Launch(
                        new Settings(settings),
                        given.driver(),
                        given.files(),
                        given.user(),
                        given.stagingFolder(),
                        "",
                        1),
                new Archives(STORED, STORED),
                new ContainerCredentials(Secret.generate(), tokens, "the keys".getBytes(UTF_8)));
    }

    private static ContainerLaunchContext executor(LaunchContexts contexts) throws IOException {
        return contexts.executor(
                LaunchContexts.Jvm.executor(contexts.launch().settings()), new Address("driver", 1), "1");
    }

    private static ContainerLaunchContext master(LaunchContexts contexts) throws IOException {
        return contexts.master(LaunchContexts.Jvm.master(
                contexts.launch().settings(), contexts.launch().driver()));
    }

    @Test
    void onlyAMasterGetsTheKeytabAndNobodyAnotherMastersToken() throws IOException {
        Credentials ofMaster =
                Tokens.fromBytes(master(contexts(Map.of())).getTokens().array());
        Credentials ofExecutor =
                Tokens.fromBytes(executor(contexts(Map.of())).getTokens().array());

        assertThat(ofMaster.getSecretKey(new Text("quickmatch.keytab")))
                .asString(UTF_8)
                .isEqualTo("the keys");
        assertThat(ofExecutor.getAllSecretKeys()).containsExactly(ContainerCredentials.SECRET);
        assertThat(List.of(ofMaster, ofExecutor))
                .allSatisfy(given -> assertThat(given.getTokenMap()).containsOnlyKeys(HDFS));
    }

    @Test
    void everyContainerCarriesTheAccessLists() throws IOException {
        LaunchContexts contexts = contexts(Map.of("spark.ui.view.acls", "guest", "spark.admin.acls.groups", "ops"));

        assertThat(List.of(master(contexts), executor(contexts)))
                .allSatisfy(context -> assertThat(context.getApplicationACLs())
                        .isEqualTo(Map.of(
                                ApplicationAccessType.VIEW_APP,
                                "guest ops",
                                ApplicationAccessType.MODIFY_APP,
                                " ops")));
    }
}
