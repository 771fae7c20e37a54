package differential.kinds;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.sql.Timestamp;
import java.util.BitSet;
import java.util.Calendar;
import java.util.Collection;
import java.util.Collections;
import java.util.GregorianCalendar;
import java.util.Map;
import java.util.Properties;
import java.util.TimeZone;

/** Makes the JDK's values that take more than an expression. */
final class JdkValues {
    private JdkValues() {}

    @SafeVarargs
    static <T> Collection<T> with(Collection<T> collection, T... elements) {
        Collections.addAll(collection, elements);
        return collection;
    }

    /** The tag keeps maps of different classes unequal. */
    static Map<String, Object> tagged(Map<String, Object> map, String tag, int number) {
        map.put(tag, number);
        map.put("Another", "value");
        return map;
    }

    static Properties withDefaults(int number) {
        Properties defaults = new Properties();
        defaults.setProperty("default", "d" + number);
        Properties properties = new Properties(defaults);
        properties.setProperty("own", "o" + number);
        return properties;
    }

    static Timestamp timestamp(int number) {
        Timestamp timestamp = new Timestamp(2_000_000_000_000L + number / 2 * 1000L);
        timestamp.setNanos(number % 2 * 123_456);
        return timestamp;
    }

    static Calendar calendar(int number) {
        Calendar calendar = new GregorianCalendar(TimeZone.getTimeZone("Asia/Tokyo"));
        calendar.setTimeInMillis(number * 1000L);
        calendar.setFirstDayOfWeek(1 + number % 7);
        return calendar;
    }

    static BitSet bits(int number) {
        return BitSet.valueOf(new long[] {number, 1});
    }

    static InetAddress address(int number) {
        try {
            return InetAddress.getByAddress(
                    "host" + number,
                    ByteBuffer.allocate(4).putInt(0x7f000000 + number).array());
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException(e);
        }
    }

    /** Without a stack trace, which would show the engine. */
    static Exception exception(int number) {
        Exception cause = new ArithmeticException("cause");
        Exception exception = new IllegalStateException("row " + number, cause);
        cause.setStackTrace(new StackTraceElement[0]);
        exception.setStackTrace(new StackTraceElement[0]);
        return exception;
    }
}
