package dev.quickmatch.memory;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * Encrypts one {@link FileSection} with AES-256 in counter mode. The counter is the position in the file, so any range
 * can be read alone. A section that failed leaves its positions to the next, so each has a key of its own, which never
 * leaves the heap. Safe for any thread.
 */
final class SectionCipher {
    private static final int KEY_BYTES = 32;
    private static final int BLOCK_BYTES = 16;

    /** The JDK copies what it changes in place, and compiles its fast loop only after many calls. */
    private static final int STEP_BYTES = 4096;

    private static final SecureRandom RANDOM = new SecureRandom();

    private final SecretKeySpec key;

    SectionCipher() {
        byte[] bytes = new byte[KEY_BYTES];
        RANDOM.nextBytes(bytes);
        key = new SecretKeySpec(bytes, "AES");
    }

    /** Encrypts or decrypts, in place, the first bytes of an array that belong at this position of the file. */
    void apply(long position, byte[] bytes, int length) throws IOException {
        byte[] counter = ByteBuffer.allocate(BLOCK_BYTES)
                .putLong(Long.BYTES, position / BLOCK_BYTES)
                .array();
        try {
            Cipher cipher = Cipher.getInstance("AES/CTR/NoPadding");
            cipher.init(Cipher.ENCRYPT_MODE, key, new IvParameterSpec(counter));
            cipher.update(new byte[(int) (position % BLOCK_BYTES)]);
            for (int at = 0, count; at < length; at += count) {
                count = Math.min(STEP_BYTES, length - at);
                if (cipher.update(bytes, at, count, bytes, at) != count) {
                    throw new GeneralSecurityException(cipher.getProvider() + " holds back parts of blocks");
                }
            }
        } catch (GeneralSecurityException e) {
            throw new IOException("This JVM cannot encrypt local files with AES-256 in counter mode: " + e, e);
        }
    }
}
