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
    public static final Setting<Duration> HANDSHAKE_TIMEOUT = new Setting<>(
            "quickmatch.network.handshakeTimeout",
            "30s",
            NetworkKeys::seconds,
            "How long a server waits for a new connection to prove the application's secret.");

    private NetworkKeys() {}

    static List<Setting<?>> all() {
        return List.of(TIMEOUT, ENCRYPT, HANDSHAKE_TIMEOUT);
    }

    private static Duration seconds(String text) {
        return Values.duration(text, TimeUnit.SECONDS);
    }
}
