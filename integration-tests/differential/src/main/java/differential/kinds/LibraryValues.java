package differential.kinds;

import java.io.Serializable;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Calendar;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Currency;
import java.util.GregorianCalendar;
import java.util.HashMap;
import java.util.Hashtable;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import java.util.Stack;
import java.util.TimeZone;
import java.util.TreeMap;
import java.util.Vector;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import scala.Option;
import scala.Tuple2$mcII$sp;
import scala.Tuple5;

/** Makes the values of the JDK and of other libraries that take more than an expression. */
@SuppressWarnings({"IdentityHashMapUsage", "JavaUtilDate", "JdkObsolete"})
final class LibraryValues {
    private LibraryValues() {}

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

    static Object rareValue(int number) {
        return switch (number % 7) {
            case 0 -> Period.ofDays(number);
            case 1 -> YearMonth.of(2000, 1).plusMonths(number);
            case 2 -> OffsetDateTime.ofInstant(Instant.ofEpochMilli(number), ZoneOffset.ofHours(2));
            case 3 -> Currency.getInstance("EUR");
            case 4 -> new Time(number * 1000L);
            case 5 -> new AtomicReference<>("held " + number);
            default -> new StringBuffer().append(number);
        };
    }

    static Object scalaValue(int number) {
        return switch (number % 6) {
            case 0 -> Option.apply(number);
            case 1 -> Option.empty();
            case 2 -> new Tuple2$mcII$sp(number, 1);
            case 3 -> new Tuple5<>(number, null, 'c', 1f, "five");
            case 4 -> org.apache.spark.api.java.Optional.of(number);
            default -> org.apache.spark.api.java.Optional.empty();
        };
    }

    static Object rareCollection(int number) {
        return switch (number % 8) {
            case 0 -> with(new Vector<>(), number);
            case 1 -> with(new Stack<>(), number, null);
            case 2 -> with(new CopyOnWriteArrayList<>(), number);
            case 3 -> with(new ConcurrentLinkedQueue<>(), number, 0);
            case 4 -> tagged(new Hashtable<>(), "table", number);
            case 5 -> tagged(new IdentityHashMap<>(), "identity", number);
            case 6 -> tagged(new ConcurrentSkipListMap<>(), "skip", number);
            default -> Collections.emptyList();
        };
    }

    /** What only its own serial form keeps whole. */
    static Object rareSerialForm(int number) {
        Comparator<String> byLength = (Comparator<String> & Serializable) (a, b) -> a.length() - b.length();
        return switch (number % 7) {
            case 0 -> tagged(new LinkedHashMap<>(4, 0.75f, true), "accessed", number);
            case 1 -> tagged(new TreeMap<>(byLength), "short", number);
            case 2 -> new TreeMap<>(tagged(new HashMap<>(), "descending", number)).descendingMap();
            case 3 -> with(Collections.newSetFromMap(new ConcurrentHashMap<>()), number);
            case 4 -> Collections.nCopies(2, number);
            case 5 -> Collections.unmodifiableMap(tagged(new HashMap<>(), "unmodifiable", number));
            default -> with(Collections.checkedList(new ArrayList<>(), Integer.class), number);
        };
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
