package dev.quickmatch.net;

import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** What the processes of one application share, and nobody else has. It never appears in text. */
public final class Secret {
    public static final int BYTES = 32;
    private static final String ALGORITHM = "HmacSHA256";
    private static final SecureRandom RANDOM = new SecureRandom();

    private final byte[] key;

    public Secret(byte[] key) {
        if (key.length != BYTES) {
            throw new IllegalArgumentException("A secret has " + BYTES + " bytes, not " + key.length);
        }
        this.key = key.clone();
    }

    public static Secret generate() {
        return new Secret(randomBytes());
    }

    /** For a pipe or YARN's credentials only. */
    public byte[] bytes() {
        return key.clone();
    }

    static byte[] randomBytes() {
        byte[] bytes = new byte[BYTES];
        RANDOM.nextBytes(bytes);
        return bytes;
    }

    byte[] sign(byte[]... parts) {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(new SecretKeySpec(key, ALGORITHM));
            for (byte[] part : parts) {
                mac.update(part);
            }
            return mac.doFinal();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This JVM lacks " + ALGORITHM, e);
        }
    }
}
