package dev.quickmatch.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.GCMParameterSpec;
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

    /** The key itself, only to be passed on through a pipe, a private file or YARN's credentials. */
    public byte[] bytes() {
        return key.clone();
    }

    /** A secret that anyone who has this one can work out, and that does not give this one away. */
    public Secret derive(String purpose) {
        return new Secret(sign("deriving".getBytes(UTF_8), purpose.getBytes(UTF_8)));
    }

    /** Encrypts what must stay secret even on a connection that is not encrypted. */
    public byte[] seal(byte[] plain) {
        byte[] salt = randomBytes();
        byte[] sealed = crypt(Cipher.ENCRYPT_MODE, salt, plain, 0);
        return ByteBuffer.allocate(BYTES + sealed.length).put(salt).put(sealed).array();
    }

    /** Throws {@link IllegalArgumentException} if it was sealed with another secret, or changed. */
    public byte[] unseal(byte[] sealed) {
        return crypt(Cipher.DECRYPT_MODE, Arrays.copyOf(sealed, BYTES), sealed, BYTES);
    }

    /** Each salt gives a key of its own, so the nonce may be constant. */
    private byte[] crypt(int mode, byte[] salt, byte[] bytes, int from) {
        try {
            Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
            cipher.init(
                    mode,
                    new SecretKeySpec(sign("sealing".getBytes(UTF_8), salt), "AES"),
                    new GCMParameterSpec(128, new byte[12]));
            return cipher.doFinal(bytes, from, bytes.length - from);
        } catch (GeneralSecurityException e) {
            throw new IllegalArgumentException("These bytes were not sealed with this application's secret", e);
        }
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
