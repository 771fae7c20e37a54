package dev.quickmatch.codec;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Set;

/** What the engine knows about the JDK's own classes. */
public final class JdkClasses {
    private static final Set<String> DATA_PACKAGES =
            Set.of("java.util", "java.util.concurrent.atomic", "java.text", "sun.util.calendar");

    private static final Set<String> DATA = Set.of(
            "java.lang.Object",
            "java.lang.Number",
            "java.lang.Record",
            "java.lang.ThreadLocal",
            "java.lang.AbstractStringBuilder",
            "java.lang.StringBuilder",
            "java.lang.StringBuffer",
            "java.io.InputStream",
            "java.io.ByteArrayInputStream",
            "java.io.Writer",
            "java.io.StringWriter",
            "java.io.OutputStream",
            "java.io.FilterOutputStream",
            "java.io.DataOutputStream",
            "java.io.ByteArrayOutputStream",
            "java.sql.Date",
            "java.sql.Time",
            "java.sql.Timestamp");

    private static final Set<String> IMMUTABLE_PACKAGES = Set.of("java.time", "java.time.format", "java.math");

    private static final Set<String> IMMUTABLE = Set.of(
            "java.lang.String",
            "java.lang.Boolean",
            "java.lang.Character",
            "java.lang.Byte",
            "java.lang.Short",
            "java.lang.Integer",
            "java.lang.Long",
            "java.lang.Float",
            "java.lang.Double",
            "java.lang.Class",
            "java.io.File",
            "java.net.URI",
            "java.net.URL",
            "java.net.Inet4Address",
            "java.net.Inet6Address",
            "java.util.Currency",
            "java.util.Locale",
            "java.util.UUID",
            "java.util.regex.Pattern");

    private static final Set<String> STABLE_SERIAL_FORM = Set.of(
            "java.lang.Boolean",
            "java.lang.Character",
            "java.lang.Byte",
            "java.lang.Short",
            "java.lang.Integer",
            "java.lang.Long",
            "java.lang.Float",
            "java.lang.Double",
            "java.lang.Number",
            "java.lang.invoke.SerializedLambda",
            "java.math.BigDecimal",
            "java.math.BigInteger",
            "java.sql.Date",
            "java.sql.Timestamp",
            "java.time.Ser",
            "java.util.ArrayList",
            "java.util.Arrays$ArrayList",
            "java.util.CollSer",
            "java.util.Date",
            "java.util.HashMap",
            "java.util.HashSet",
            "java.util.LinkedHashMap",
            "java.util.LinkedHashSet",
            "java.util.LinkedList",
            "java.util.TreeMap",
            "java.util.TreeSet",
            "java.util.UUID");

    private JdkClasses() {}

    public static boolean isJdkClass(Class<?> type) {
        return type.getModule().isNamed();
    }

    /** Whether the fields that this class declares are data, and no handle on something outside the heap. */
    static boolean holdsOnlyData(Class<?> type) {
        return DATA_PACKAGES.contains(type.getPackageName()) || DATA.contains(type.getName());
    }

    /** Whether the serialised fields of a class may depend on the version of Java. */
    static boolean mayDifferBetweenVersions(Class<?> type) {
        return isJdkClass(type)
                && !type.isArray()
                && !Enum.class.isAssignableFrom(type)
                && !STABLE_SERIAL_FORM.contains(type.getName());
    }

    static boolean isImmutable(Class<?> type) {
        return isJdkClass(type)
                && (IMMUTABLE.contains(type.getName())
                        || IMMUTABLE_PACKAGES.contains(type.getPackageName())
                        || Charset.class.isAssignableFrom(type)
                        || Path.class.isAssignableFrom(type));
    }
}
