package differential.kinds;

import static differential.kinds.LibraryValues.tagged;
import static differential.kinds.LibraryValues.with;
import static differential.kinds.Trait.CHANGED_BY_COPYING;
import static differential.kinds.Trait.JAVA_ONLY;
import static differential.kinds.Trait.KEY;
import static differential.kinds.Trait.KRYO_ONLY;
import static differential.kinds.Trait.LOCAL_HASH;
import static differential.kinds.Trait.SORTABLE;

import java.io.File;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.AbstractMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Date;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.Text;
import scala.Tuple2;
import scala.Tuple3;

/**
 * A type of key or value, made from a number that is not negative. Equal numbers give equal keys. For numbers below
 * 10,000, no two kinds give keys that Scala finds equal.
 */
@SuppressWarnings({"EnumOrdinal", "ImmutableEnumChecker", "JavaUtilDate", "JdkObsolete", "UnnecessaryStringBuilder"})
public enum Kind {
    INTEGER(n -> n - 3, SORTABLE),
    LONG(n -> (n % 2 == 0 ? 1 : -1) * ((1L << 40) + n), SORTABLE),
    DOUBLE(n -> n - 2.7, SORTABLE),
    SHORT_STRING(n -> n == 0 ? "" : "k" + n, SORTABLE),
    LONG_STRING(n -> "a long common prefix \u00e9\0" + (n % 3 == 0 ? "\ud800" : "") + n, SORTABLE),
    CHARACTER(n -> (char) (0x4e00 + n), SORTABLE),
    BOOLEAN(n -> n % 2 == 0, SORTABLE),
    TUPLE(n -> new Tuple2<>(n / 2, n % 2 == 0 ? null : "t"), KEY),
    TRIPLE(n -> new Tuple3<>(n, "t", n / 2.0), KEY),
    NULL(n -> null, KEY),
    MIXED(Kind::mixed, KEY),

    ODD_NUMBERS(n -> List.of(-0.0, 0.0, Double.NaN, -0f, Long.MIN_VALUE, (short) n, (byte) n)
            .get(n % 7)),
    BIG_INTEGER(n -> BigInteger.TEN.pow(20).add(BigInteger.valueOf(n)), SORTABLE),
    BIG_DECIMAL(n -> BigDecimal.valueOf(n / 3 + 1).setScale(n % 3), KEY),
    RANDOM_ID(n -> new UUID(n * 0x9E3779B97F4A7C15L, n), SORTABLE),
    DATE(n -> new Date(n * 1001L), SORTABLE),
    SQL_DATE(n -> new java.sql.Date(-86_400_000L * (n + 1)), SORTABLE),
    TIMESTAMP(LibraryValues::timestamp, SORTABLE),
    LOCAL_DATE(LocalDate::ofEpochDay, SORTABLE),
    INSTANT(n -> Instant.ofEpochSecond(n / 2, n % 2), SORTABLE),
    DURATION(Duration::ofMillis, SORTABLE),
    ZONED_TIME(n -> Instant.ofEpochSecond(n).atZone(ZoneId.of("Europe/Paris")), SORTABLE),
    CALENDAR(LibraryValues::calendar),
    LINK(n -> URI.create("scheme://host/a%20path?" + n), SORTABLE),
    FILE(n -> new File("folder/" + n), SORTABLE),
    ADDRESS(LibraryValues::address, KEY, JAVA_ONLY),
    LOCALE(n -> List.of(Locale.UK, Locale.ROOT, Locale.CANADA_FRENCH).get(n % 3), KEY),
    CHARSET(n -> n % 2 == 0 ? StandardCharsets.UTF_8 : StandardCharsets.UTF_16LE, SORTABLE, KRYO_ONLY),
    PATTERN(n -> Pattern.compile("a+" + n, n % 2 * Pattern.CASE_INSENSITIVE), JAVA_ONLY),
    BIT_SET(LibraryValues::bits, KEY),
    STRING_BUILDER(n -> new StringBuilder("built ").append(n)),
    STRING_JOINER(n -> new StringJoiner("+", "<", ">").add("joined").add("" + n), KRYO_ONLY),
    ATOMIC(AtomicLong::new),
    OPTIONAL(n -> n % 4 == 0 ? Optional.empty() : Optional.of(n), KEY, KRYO_ONLY),
    OPTIONAL_INT(OptionalInt::of, KEY, KRYO_ONLY),
    STATISTICS(n -> DoubleStream.of(n, 0.5).summaryStatistics(), KRYO_ONLY),
    SIMPLE_ENTRY(n -> new AbstractMap.SimpleEntry<>("simple", n), KEY),
    MAP_ENTRY(n -> new HashMap<>(Map.of("entry", n)).entrySet().iterator().next(), KEY, KRYO_ONLY),
    EXCEPTION(LibraryValues::exception),
    CLASS(n -> List.of(int[].class, String[].class, PlainClasses.Box.class).get(n % 3), KEY, LOCAL_HASH),
    ENUM(n -> PlainClasses.Operator.values()[n % 2], SORTABLE, LOCAL_HASH),
    RARE_VALUES(LibraryValues::rareValue),
    SCALA_VALUES(LibraryValues::scalaValue),
    BYTES(n -> BigInteger.valueOf(n).toByteArray()),
    MATRIX(n -> new double[][] {{n, -0.0}, null, {}}),
    TYPED_ARRAY(n -> n % 5 == 4 ? new CharSequence[] {"s" + n} : new String[] {"s" + n, null}),

    LIST(n -> n % 2 == 0 ? List.of(n, "l") : new ArrayList<>(Collections.nCopies(n % 3, n)), KEY, JAVA_ONLY),
    ARRAY_LIST(n -> with(new ArrayList<>(), "array", n, null), KEY),
    LINKED_LIST(n -> with(new LinkedList<>(), "linked", n), KEY),
    FIXED_LIST(n -> Arrays.asList("fixed", n), KEY),
    SINGLETON(
            n -> List.of(
                            Collections.singleton(n),
                            Collections.singletonMap(n, "one"),
                            Collections.singletonList(-n - 1))
                    .get(n % 3),
            KEY),
    UNMODIFIABLE(n -> Collections.unmodifiableList(Arrays.asList("unmodifiable", n)), KEY),
    SYNCHRONIZED(n -> Collections.synchronizedMap(tagged(new HashMap<>(), "synchronized", n)), KEY, JAVA_ONLY),
    IMMUTABLE(n -> n % 2 == 0 ? Set.of("immutable", n) : Map.of("immutable", n), KEY, JAVA_ONLY),
    DEQUE(n -> with(new ArrayDeque<>(), n, "deque")),
    PRIORITY_QUEUE(n -> with(new PriorityQueue<Integer>(Comparator.reverseOrder()), n, n + 2, n + 1)),
    HASH_SET(n -> with(new HashSet<>(), "hash", n), KEY),
    LINKED_SET(n -> with(new LinkedHashSet<>(), "linked", n, "a"), KEY),
    TREE_SET(n -> with(new TreeSet<Integer>(Comparator.reverseOrder()), n, -1, -2), KEY),
    ENUM_SET(n -> EnumSet.of(DayOfWeek.of(1 + n % 7)), KEY, LOCAL_HASH),
    HASH_MAP(n -> tagged(new HashMap<>(), "hash", n), KEY),
    LINKED_MAP(n -> tagged(new LinkedHashMap<>(), "linked", n), KEY),
    TREE_MAP(n -> tagged(new TreeMap<>(String.CASE_INSENSITIVE_ORDER), "tree", n), KEY),
    CONCURRENT_MAP(n -> tagged(new ConcurrentHashMap<>(), "concurrent", n), KEY),
    ENUM_MAP(n -> new EnumMap<>(Map.of(DayOfWeek.MONDAY, n)), KEY, LOCAL_HASH, JAVA_ONLY),
    PROPERTIES(LibraryValues::withDefaults, KEY, JAVA_ONLY),
    RARE_COLLECTIONS(LibraryValues::rareCollection),
    RARE_SERIAL_FORMS(LibraryValues::rareSerialForm, JAVA_ONLY),

    OWN_MAP(n -> tagged(new Containers.Headers(), "Content-Type", n), KEY, KRYO_ONLY),
    OWN_LIST(n -> new Containers.Range(n), KEY, JAVA_ONLY),
    OWN_SET(n -> with(new Containers.Tags(), "tag", n), KEY, KRYO_ONLY),
    OWN_ITERABLE(Containers.Page::new),
    LIST_WITH_FIELD(Containers.NamedList::new, KEY, JAVA_ONLY),
    LIST_WITH_EQUALS(n -> with(new Containers.Basket(), n % 2 == 0 ? "egg" : n / 2, n % 2 == 0 ? n / 2 : "egg"), KEY),
    MAP_WITH_GET(n -> tagged(new Containers.Counts(), "counts", n), KEY),
    MAP_WITH_CAPACITY(n -> tagged(new Containers.RecentlyUsed(2 + n % 3), "recent", n), KEY, JAVA_ONLY),
    SET_WITH_ADD(n -> with(new Containers.SummingSet(), n, -7), KEY),
    ANONYMOUS_MAP(Containers::anonymousMap, KEY, JAVA_ONLY),
    TUPLE_WITH_FIELD(Containers.WeightedEdge::new, KEY),
    TUPLE_WITH_EQUALS(Containers.UndirectedEdge::new, SORTABLE),

    RECORD(n -> new PlainClasses.Point(n, n % 3 == 0 ? null : "p"), KEY, JAVA_ONLY),
    RECORD_WITH_EQUALS(n -> new PlainClasses.Reading(n / 2, new int[] {n}), KEY, JAVA_ONLY),
    PLAIN_CLASS(PlainClasses.Account::new, KEY),
    CASE_BLIND(PlainClasses.CaseBlind::new, SORTABLE),
    NOT_SERIALIZABLE(PlainClasses.Digest::new, SORTABLE, KRYO_ONLY),
    BEAN(PlainClasses.Bean::new),
    INNER_CLASS(n -> new PlainClasses.Order(n).line),
    TREE(PlainClasses.Node::tree),
    SHARED_ARRAY(PlainClasses::sharedArray),
    CYCLIC_MAP(PlainClasses::mapThatHoldsItself),

    TRANSIENTS(n -> new SerialForms.Transients().fill(n), CHANGED_BY_COPYING),
    CACHED_HASH(SerialForms.CachedHash::new, KEY),
    WRITE_OBJECT(SerialForms.Rebuilt::new, JAVA_ONLY),
    READ_RESOLVE(SerialForms.Interned::of, KEY, LOCAL_HASH, JAVA_ONLY),
    WRITE_REPLACE(SerialForms.Proxied::new),
    EXTERNALIZABLE(n -> new SerialForms.External().fill(n), CHANGED_BY_COPYING),
    LISTED_FIELDS(SerialForms.ListedFields::new, CHANGED_BY_COPYING),
    NOT_FOR_JAVA(SerialForms.NotForJava::new, KRYO_ONLY),
    KRYO_SERIALIZABLE(n -> new SerialForms.ForKryo().fill(n), CHANGED_BY_COPYING),
    PLAIN_PARENT(SerialForms.Customer::new, CHANGED_BY_COPYING),

    TEXT(n -> new Text("t\u00e9xt " + n), SORTABLE, KRYO_ONLY),
    LONG_WRITABLE(LongWritable::new, SORTABLE, KRYO_ONLY),
    BYTES_WRITABLE(n -> new BytesWritable(BigInteger.valueOf(n).toByteArray()), SORTABLE, KRYO_ONLY),
    MAP_WRITABLE(Writables::map, KRYO_ONLY),
    OWN_WRITABLE(n -> new Writables.Visit().fill(n), SORTABLE, KRYO_ONLY),
    PARTLY_WRITTEN(n -> new Writables.Amount().fill(n), KEY, KRYO_ONLY),
    PARTLY_SERIALIZED(n -> new Writables.NotedAmount().fill(n), CHANGED_BY_COPYING, KRYO_ONLY),
    UNWRITABLE(n -> new Writables.Unwritable().fill(n)),
    SERIALIZABLE_WRITABLE(n -> new Writables.SerializableVisit().fill(n), SORTABLE),
    TEXT_WITH_FIELD(n -> new Writables.TranslatedText().fill(n), KEY, KRYO_ONLY),
    WRITABLE_WITH_ORDER(n -> new Writables.DescendingLong().fill(n), SORTABLE, KRYO_ONLY);

    /** The kinds for which engines have fast paths. */
    public static final List<Kind> FAST = List.of(INTEGER, LONG, DOUBLE, SHORT_STRING);

    private static final List<Kind> IN_MIXED = List.of(
            INTEGER,
            LONG,
            DOUBLE,
            SHORT_STRING,
            LONG_STRING,
            BOOLEAN,
            TUPLE,
            ARRAY_LIST,
            PLAIN_CLASS,
            BIG_INTEGER,
            NULL);

    private final IntFunction<Object> maker;
    private final Set<Trait> traits;

    Kind(IntFunction<Object> maker, Trait... traits) {
        this.maker = maker;
        this.traits = Set.of(traits);
    }

    public Object of(int number) {
        return maker.apply(number);
    }

    public boolean is(Trait trait) {
        return traits.contains(trait) || (trait == KEY && traits.contains(SORTABLE));
    }

    private static Object mixed(int number) {
        return IN_MIXED.get(number % IN_MIXED.size()).of(number / 3);
    }
}
