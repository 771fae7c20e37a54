package dev.quickmatch.python;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;

/** What each connection between Python and a JVM begins with. All of them are on loopback. */
final class Secrets {
    private Secrets() {}

    /** Python connects by IPv4, whichever the JVM prefers. */
    static InetAddress loopback() throws IOException {
        return InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    }

    static String generate() {
        byte[] bytes = new byte[32];
        new SecureRandom().nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }

    static boolean isNext(String secret, InputStream in) throws IOException {
        return MessageDigest.isEqual(secret.getBytes(US_ASCII), in.readNBytes(secret.length()));
    }
}
