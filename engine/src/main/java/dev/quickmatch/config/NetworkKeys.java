package dev.quickmatch.config;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** The settings of the connections between an application's processes. */
public final class NetworkKeys {
    public static final Setting<Duration> TIMEOUT = new Setting<>(
            "spark.network.timeout",
            "120s",
            NetworkKeys::seconds,
            "The silence after which a peer counts as lost, also while connecting to it.");
    public static final Setting<Boolean> ENCRYPT = new Setting<>(
            "spark.network.crypto.enabled",
            "false",
            Values::bool,
            "Whether every connection is encrypted with TLS 1.3. It needs no certificates.");
    private static final Setting<Boolean> SASL = new Setting<>(
            "spark.authenticate.enableSaslEncryption",
            "false",
            Values::bool,
            "If true, every connection is encrypted, as with spark.network.crypto.enabled.");
    private static final Setting<Boolean> ALWAYS_SASL = new Setting<>(
            "spark.network.sasl.serverAlwaysEncrypt",
            "false",
            Values::bool,
            "If true, every connection is encrypted, as with spark.network.crypto.enabled.");
    private static final Setting<Boolean> SSL = new Setting<>(
            "spark.ssl.rpc.enabled",
            null,
            Values::bool,
            "If true, every connection is encrypted, as with spark.network.crypto.enabled. If unset,"
                    + " spark.ssl.enabled decides.");
    public static final Setting<Duration> HANDSHAKE_TIMEOUT = new Setting<>(
            "quickmatch.network.handshakeTimeout",
            "30s",
            NetworkKeys::seconds,
            "How long a server waits for a new connection to prove the application's secret.");

    private NetworkKeys() {}

    /** Spark's shuffles travel as they lie on disk, so whoever encrypts those expects them to be safe on the way. */
    public static boolean encrypts(Settings settings) {
        return settings.get(ENCRYPT)
                || settings.get(SASL)
                || settings.get(ALWAYS_SASL)
                || settings.find(SSL).orElse(settings.get(UiKeys.ANY_SSL))
                || settings.get(StorageKeys.ENCRYPT);
    }

    static List<Setting<?>> all() {
        return List.of(TIMEOUT, ENCRYPT, SASL, ALWAYS_SASL, SSL, HANDSHAKE_TIMEOUT);
    }

    private static Duration seconds(String text) {
        return Values.duration(text, TimeUnit.SECONDS);
    }
}
