package dev.quickmatch.minicluster;

import static java.util.Map.entry;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.minikdc.MiniKdc;
import org.apache.kerby.kerberos.kerb.KrbException;
import org.apache.kerby.kerberos.kerb.client.KrbClient;

/** A Kerberos realm on loopback, with a principal for all daemons and one for the user, who may act for others. */
final class Realm {
    /** Not the name of this process's user, so that it shows when a job goes by the wrong one. */
    static final String USER = "analyst";

    private static final String DAEMON = "hadoop/localhost";

    private final Path folder;
    private final MiniKdc kdc;

    private Realm(Path folder, MiniKdc kdc) {
        this.folder = folder;
        this.kdc = kdc;
    }

    /** It ends with this JVM. */
    static Realm start(Path folder) throws IOException {
        try {
            MiniKdc kdc = new MiniKdc(
                    MiniKdc.createConf(), Files.createDirectories(folder).toFile());
            kdc.start();
            Realm realm = new Realm(folder, kdc);
            kdc.createPrincipal(realm.daemonKeytab().toFile(), DAEMON, "HTTP/localhost");
            kdc.createPrincipal(realm.userKeytab().toFile(), USER);
            realm.logInUser();
            return realm;
        } catch (Exception e) {
            throw new IOException("Cannot start the Kerberos server: " + e, e);
        }
    }

    /** What kinit would do. */
    private void logInUser() throws KrbException {
        KrbClient client = new KrbClient(kdc.getKrb5conf().getParentFile());
        client.setAllowUdp(false);
        client.setKdcHost(kdc.getHost());
        client.setKdcTcpPort(kdc.getPort());
        client.init();
        client.storeTicket(
                client.requestTgt(USER + "@" + kdc.getRealm(), userKeytab().toFile()),
                ticketCache().toFile());
    }

    /** Keys of Hadoop that secure HDFS and YARN. */
    Map<String, String> settings() {
        String principal = DAEMON + "@" + kdc.getRealm();
        Map<String, String> all = new TreeMap<>(Map.ofEntries(
                entry("hadoop.security.authentication", "kerberos"),
                entry("hadoop.proxyuser.hadoop.hosts", "*"),
                entry("hadoop.proxyuser.hadoop.users", "*"),
                entry("hadoop.proxyuser." + USER + ".hosts", "*"),
                entry("hadoop.proxyuser." + USER + ".users", "*"),
                entry("dfs.block.access.token.enable", "true"),
                entry("dfs.web.authentication.kerberos.principal", "HTTP/localhost@" + kdc.getRealm()),
                entry("dfs.web.authentication.kerberos.keytab", daemonKeytab().toString()),
                // DataNodes would otherwise insist on privileged ports, or on HTTPS.
                entry("ignore.secure.ports.for.testing", "true"),
                entry("yarn.acl.enable", "true"),
                entry("yarn.admin.acl", "hadoop"),
                entry("yarn.resourcemanager.proxy-user-privileges.enabled", "true")));
        for (String daemon : List.of("dfs.namenode", "dfs.datanode")) {
            all.put(daemon + ".kerberos.principal", principal);
            all.put(daemon + ".keytab.file", daemonKeytab().toString());
        }
        for (String daemon : List.of("yarn.resourcemanager", "yarn.nodemanager")) {
            all.put(daemon + ".principal", principal);
            all.put(daemon + ".keytab", daemonKeytab().toString());
        }
        // A real node has /etc/krb5.conf.
        all.put("yarn.nodemanager.admin-env", "KRB5_CONFIG=" + kdc.getKrb5conf());
        return all;
    }

    /** The variables of a shell in which the user has run kinit. */
    Map<String, String> environment() {
        return Map.of(
                "KRB5_CONFIG",
                kdc.getKrb5conf().toString(),
                "KRB5CCNAME",
                ticketCache().toString(),
                "KEYTAB",
                userKeytab().toString());
    }

    private Path daemonKeytab() {
        return folder.resolve("daemons.keytab");
    }

    private Path userKeytab() {
        return folder.resolve(USER + ".keytab");
    }

    private Path ticketCache() {
        return folder.resolve("tickets");
    }
}
