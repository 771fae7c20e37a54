package dev.quickmatch.net;

import io.netty.channel.Channel;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateEncodingException;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/**
 * One side of the JDK's TLS 1.3. A server makes up its key, and a client takes any certificate: TLS shows that the
 * server holds that certificate's key, and the {@link Handshake} then shows that the certificate is the application's.
 */
final class Tls {
    private static final String PROTOCOL = "TLSv1.3";
    private static @Nullable Tls client;

    private final SSLContext context;
    private final boolean isClient;

    private Tls(KeyManager[] keys) throws GeneralSecurityException {
        isClient = keys.length == 0;
        context = SSLContext.getInstance(PROTOCOL);
        context.init(keys, InsecureTrustManagerFactory.INSTANCE.getTrustManagers(), null);
        // No session is ever resumed, and zero would mean no limit.
        context.getServerSessionContext().setSessionCacheSize(1);
        context.getClientSessionContext().setSessionCacheSize(1);
    }

    static synchronized Tls client() throws IOException {
        if (client == null) {
            try {
                client = new Tls(new KeyManager[0]);
            } catch (GeneralSecurityException e) {
                throw unavailable(e);
            }
        }
        return client;
    }

    /** With a new key, which never leaves this process's memory. */
    static Tls server() throws IOException {
        try {
            KeyPair pair = SelfSignedCertificate.newKeys();
            char[] noPassword = {};
            // PKCS12 would spend start-up time on stretching the password.
            KeyStore store = KeyStore.getInstance("JKS");
            store.load(null, null);
            store.setKeyEntry(
                    "server", pair.getPrivate(), noPassword, new Certificate[] {SelfSignedCertificate.certificate(pair)
                    });
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(store, noPassword);
            return new Tls(keys.getKeyManagers());
        } catch (GeneralSecurityException e) {
            throw unavailable(e);
        }
    }

    private static IOException unavailable(GeneralSecurityException cause) {
        return new IOException("This JVM cannot set up " + PROTOCOL + ": " + cause, cause);
    }

    /** From now on the channel's bytes pass through TLS. */
    void begin(Channel channel) {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(isClient);
        engine.setEnabledProtocols(new String[] {PROTOCOL});
        SslHandler handler = new SslHandler(engine);
        // The handshake's own limit covers this one.
        handler.setHandshakeTimeoutMillis(0);
        channel.pipeline().addFirst(handler);
    }

    /** As this end sees it. Only after bytes have come through TLS. */
    byte[] serverCertificate(Channel channel) throws IOException {
        SSLSession session = channel.pipeline().get(SslHandler.class).engine().getSession();
        try {
            return (isClient ? session.getPeerCertificates() : session.getLocalCertificates())[0].getEncoded();
        } catch (CertificateEncodingException e) {
            throw new IOException(e);
        }
    }
}
