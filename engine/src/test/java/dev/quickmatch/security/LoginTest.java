package dev.quickmatch.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.net.Secret;
import java.io.IOException;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;

class LoginTest {
    private static void logIn(Map<String, String> values) throws IOException {
        Login.establish(new Settings(values), new Configuration());
    }

    @Test
    void halfAnIdentityOrTwoAreRefused() {
        assertThatThrownBy(() -> logIn(Map.of("spark.yarn.keytab", "file")))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining("go together");
        assertThatThrownBy(() -> logIn(Map.of(
                        "spark.kerberos.keytab",
                        "file",
                        "spark.kerberos.principal",
                        "analyst",
                        "quickmatch.proxyUser",
                        "guest")))
                .hasMessageContaining("--proxy-user cannot go with --keytab");
    }

    @Test
    void eachNamedFileSystemCountsOnce() {
        Configuration configuration = new Configuration();
        configuration.set("fs.defaultFS", "hdfs://home");
        Settings settings = new Settings(Map.of(
                "spark.kerberos.access.hadoopFileSystems",
                "hdfs://other:9000/data, hdfs:///here",
                "spark.yarn.stagingDir",
                "/staging",
                "spark.checkpoint.dir",
                "viewfs://all/a b"));

        assertThat(Tokens.named(settings, configuration))
                .map(Object::toString)
                .containsExactly("hdfs://home/", "hdfs://other:9000/", "viewfs://all/");
    }

    @Test
    void administratorsAreOnBothAccessLists() {
        Settings settings = new Settings(Map.of(
                "spark.admin.acls", "admin", "spark.ui.view.acls", "guest", "spark.modify.acls.groups", "ops,dev"));

        assertThat(AccessList.toView(settings).toHadoop()).isEqualTo("guest,admin ");
        assertThat(AccessList.toModify(settings).toHadoop()).isEqualTo("admin ops,dev");
        assertThat(AccessList.toView(new Settings(Map.of("spark.ui.view.acls", "guest,*")))
                        .toHadoop())
                .isEqualTo("*");
    }

    @Test
    void sealedTokensOpenOnlyUnchangedAndWithTheSecret() {
        Secret secret = Secret.generate();
        byte[] sealed = secret.seal("a token".getBytes(UTF_8));

        assertThat(new String(sealed, UTF_8)).doesNotContain("token");
        assertThat(secret.unseal(sealed)).asString(UTF_8).isEqualTo("a token");
        assertThatThrownBy(() -> Secret.generate().unseal(sealed)).isInstanceOf(IllegalArgumentException.class);
        sealed[sealed.length - 1] ^= 1;
        assertThatThrownBy(() -> secret.unseal(sealed)).isInstanceOf(IllegalArgumentException.class);
    }
}
