package dev.quickmatch.it;

import static dev.quickmatch.it.DaemonCluster.succeed;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** MIT Kerberos, a principal for each host, and a home folder that is an encryption zone. */
@OnDaemons
@Tag("slow")
class DaemonsKerberosIT {
    private static final String HOME = "/user/analyst";

    private final Path kerberos = Installed.conda("krb5", "sbin/krb5kdc");

    @Test
    void jobsAreStagedInAnEncryptionZoneAndReadAndWriteThere() throws Exception {
        Installed.hadoop("3.3.6", "kms");
        try (DaemonCluster cluster = new DaemonCluster("3.3.6", "kerberos")) {
            Path keytab = cluster.folder.resolve("analyst.keytab");
            startRealm(cluster, keytab);
            secure(cluster).start(2);
            makeZone(cluster);
            logIn(cluster, "analyst", keytab);
            cluster.hdfs("-put", "LICENSE");

            assertThat(cluster.countWords(cluster.submit("yarn-client", "CountWords"), "LICENSE", "client")
                            .stderr())
                    .doesNotContain("\tat ");
            cluster.countWords(cluster.submit("yarn-cluster", "CountWords"), "LICENSE", "cluster");
            cluster.countWords(
                    cluster.submit("yarn-cluster", "CountWords", "--principal", "analyst", "--keytab", keytab)
                            .env("KRB5CCNAME", cluster.folder.resolve("no-tickets")),
                    "LICENSE",
                    "keytab");

            Command describe = crypto(cluster, "-getFileEncryptionInfo", "-path", HOME + "/cluster/part-00000");
            assertThat(succeed(describe).stdout()).contains("keyName: home");
        }
    }

    /** Afterwards the superuser is logged in. */
    private void startRealm(DaemonCluster cluster, Path userKeytab) throws Exception {
        Path profile = Files.writeString(cluster.folder.resolve("krb5.conf"), """
                [libdefaults]
                default_realm = SITE.TEST
                dns_lookup_kdc = false
                udp_preference_limit = 1
                [realms]
                SITE.TEST = {
                  kdc = master1
                  database_name = %1$s/principals
                  key_stash_file = %1$s/stash
                }
                [logging]
                kdc = STDERR
                """.formatted(cluster.folder));
        cluster.export("KRB5_CONFIG", profile);
        cluster.export("KRB5_KDC_PROFILE", profile);
        cluster.export("KRB5CCNAME", cluster.folder.resolve("tickets"));
        succeed(cluster.on("master1", kerberos.resolve("sbin/kdb5_util"), "create", "-s", "-P", "secret"));
        addPrincipal(cluster, "analyst", userKeytab);
        for (String host : List.of("master1", "node1", "node2")) {
            addPrincipal(cluster, "hadoop/" + host, daemonKeytab(cluster));
            addPrincipal(cluster, "HTTP/" + host, daemonKeytab(cluster));
        }
        cluster.background("master1", "KDC", kerberos.resolve("sbin/krb5kdc"), "-n");
        cluster.awaitLog("master1", "KDC", "commencing operation");
        logIn(cluster, "hadoop/master1", daemonKeytab(cluster));
    }

    private void addPrincipal(DaemonCluster cluster, String name, Path keytab) {
        Path admin = kerberos.resolve("sbin/kadmin.local");
        succeed(cluster.on("master1", admin, "addprinc", "-randkey", name));
        succeed(cluster.on("master1", admin, "ktadd", "-k", keytab, name));
    }

    private void logIn(DaemonCluster cluster, String name, Path keytab) {
        succeed(cluster.on("client", kerberos.resolve("bin/kinit"), "-kt", keytab, name));
    }

    private static Path daemonKeytab(DaemonCluster cluster) {
        return cluster.folder.resolve("daemons.keytab");
    }

    private static DaemonCluster secure(DaemonCluster cluster) {
        Path keytab = daemonKeytab(cluster);
        for (String daemon : List.of("dfs.namenode", "dfs.datanode")) {
            cluster.set(daemon + ".kerberos.principal", "hadoop/_HOST@SITE.TEST")
                    .set(daemon + ".keytab.file", keytab);
        }
        for (String daemon : List.of("yarn.resourcemanager", "yarn.nodemanager")) {
            cluster.set(daemon + ".principal", "hadoop/_HOST@SITE.TEST").set(daemon + ".keytab", keytab);
        }
        for (String server : List.of("dfs.web", "hadoop.kms")) {
            cluster.set(server + ".authentication.kerberos.principal", "HTTP/master1@SITE.TEST")
                    .set(server + ".authentication.kerberos.keytab", keytab);
        }
        return cluster.set("hadoop.security.authentication", "kerberos")
                .set("dfs.block.access.token.enable", true)
                // DataNodes would otherwise insist on being started by jsvc, or on HTTPS.
                .set("ignore.secure.ports.for.testing", true)
                // A secured NodeManager reads logs through Hadoop's native library, which Maven's repository lacks.
                .set("yarn.log-aggregation-enable", false)
                // A real node has /etc/krb5.conf.
                .set("yarn.nodemanager.admin-env", "KRB5_CONFIG=" + cluster.folder.resolve("krb5.conf"))
                .set("hadoop.security.key.provider.path", "kms://http@master1:9600/kms")
                .set("hadoop.kms.authentication.type", "kerberos")
                .set("hadoop.kms.key.provider.uri", "jceks://file@" + cluster.folder.resolve("keys"))
                .set("default.key.acl.MANAGEMENT", "hadoop")
                .set("default.key.acl.GENERATE_EEK", "hadoop")
                .set("default.key.acl.READ", "hadoop")
                .set("default.key.acl.DECRYPT_EEK", "analyst");
    }

    private static void makeZone(DaemonCluster cluster) throws Exception {
        cluster.daemon("master1", "org.apache.hadoop.crypto.key.kms.server.KMSWebServer");
        cluster.hdfs("-mkdir", HOME);
        cluster.hdfs("-chown", "analyst", HOME);
        cluster.awaitLog("master1", "KMSWebServer", "Server: Started @");
        succeed(cluster.hadoop("client", "org.apache.hadoop.crypto.key.KeyShell", "create", "home"));
        succeed(crypto(cluster, "-createZone", "-keyName", "home", "-path", HOME));
    }

    private static Command crypto(DaemonCluster cluster, Object... arguments) {
        return cluster.hadoop("client", "org.apache.hadoop.hdfs.tools.CryptoAdmin", arguments);
    }
}
