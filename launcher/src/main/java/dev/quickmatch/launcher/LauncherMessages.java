package dev.quickmatch.launcher;

import static java.io.ObjectStreamConstants.SC_ENUM;
import static java.io.ObjectStreamConstants.SC_SERIALIZABLE;
import static java.io.ObjectStreamConstants.STREAM_MAGIC;
import static java.io.ObjectStreamConstants.STREAM_VERSION;
import static java.io.ObjectStreamConstants.TC_CLASSDESC;
import static java.io.ObjectStreamConstants.TC_ENDBLOCKDATA;
import static java.io.ObjectStreamConstants.TC_ENUM;
import static java.io.ObjectStreamConstants.TC_NULL;
import static java.io.ObjectStreamConstants.TC_OBJECT;
import static java.io.ObjectStreamConstants.TC_STRING;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Writes what Spark's {@code SparkLauncher} expects from the process that it starts: serialised objects of its own
 * classes. They are written by hand, since classes of ours under those names would hide a job's own copy of that library.
 */
final class LauncherMessages {
    private static final String PACKAGE = "org.apache.spark.launcher.";
    private static final long HELLO = 9176922929317261517L;
    private static final long SET_APP_ID = 1695274999092510280L;
    private static final long SET_STATE = -1192011395149543032L;

    private final DataOutputStream out;

    LauncherMessages(OutputStream connection, String secret, String version) throws IOException {
        out = new DataOutputStream(new BufferedOutputStream(connection));
        out.writeShort(STREAM_MAGIC);
        out.writeShort(STREAM_VERSION);
        begin("Hello", HELLO, "secret", "sparkVersion");
        text(secret);
        text(version);
        out.flush();
    }

    void setAppId(String id) throws IOException {
        begin("SetAppId", SET_APP_ID, "appId");
        text(id);
        out.flush();
    }

    void setState(String state) throws IOException {
        begin("SetState", SET_STATE, "state");
        out.writeByte(TC_ENUM);
        describe(PACKAGE + "SparkAppHandle$State", 0, SC_SERIALIZABLE | SC_ENUM);
        describe(Enum.class.getName(), 0, SC_SERIALIZABLE | SC_ENUM);
        out.writeByte(TC_NULL);
        text(state);
        out.flush();
    }

    private void begin(String message, long serialVersion, String... fields) throws IOException {
        out.writeByte(TC_OBJECT);
        describe(PACKAGE + "LauncherProtocol$" + message, serialVersion, SC_SERIALIZABLE, fields);
        out.writeByte(TC_NULL);
    }

    /** A class, up to its superclass. */
    private void describe(String className, long serialVersion, int flags, String... fields) throws IOException {
        out.writeByte(TC_CLASSDESC);
        out.writeUTF(className);
        out.writeLong(serialVersion);
        out.writeByte(flags);
        out.writeShort(fields.length);
        for (String field : fields) {
            out.writeByte('L');
            out.writeUTF(field);
            text("Ljava/lang/Object;");
        }
        out.writeByte(TC_ENDBLOCKDATA);
    }

    private void text(String text) throws IOException {
        out.writeByte(TC_STRING);
        out.writeUTF(text);
    }
}
