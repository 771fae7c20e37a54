package dev.quickmatch.codec;

import java.lang.invoke.MethodHandle;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One of the JDK's numbers, times and identifiers, which its public methods take apart and put together. */
@SuppressWarnings({"JavaUtilDate", "JavaDurationGetSecondsGetNano", "JavaInstantGetSecondsGetNano"})
final class ValueShape extends Shape {
    private static final int MOST_DIGITS_IN_A_LONG = 18;

    /** Each has a class of its own, so that a compiled shape calls it directly. */
    enum Type {
        DECIMAL(BigDecimal.class) {
            @Override
            void write(Object value, ByteSink out) {
                BigDecimal number = (BigDecimal) value;
                out.putCount(number.scale());
                if (number.precision() <= MOST_DIGITS_IN_A_LONG) {
                    out.putCount(0);
                    out.putLong(number.scaleByPowerOfTen(number.scale()).longValue());
                } else {
                    INTEGER.write(number.unscaledValue(), out);
                }
            }

            @Override
            Object read(ByteSource in) {
                int scale = in.getCount();
                int length = in.getCount();
                return length == 0
                        ? BigDecimal.valueOf(in.getLong(), scale)
                        : new BigDecimal(new BigInteger(in.getBytes(length)), scale);
            }
        },
        INTEGER(BigInteger.class) {
            @Override
            void write(Object value, ByteSink out) {
                byte[] bytes = ((BigInteger) value).toByteArray();
                out.putCount(bytes.length);
                out.putBytes(bytes, bytes.length);
            }

            @Override
            Object read(ByteSource in) {
                return new BigInteger(in.getBytes(in.getCount()));
            }
        },
        IDENTIFIER(UUID.class) {
            @Override
            void write(Object value, ByteSink out) {
                out.putLong(((UUID) value).getMostSignificantBits());
                out.putLong(((UUID) value).getLeastSignificantBits());
            }

            @Override
            Object read(ByteSource in) {
                return new UUID(in.getLong(), in.getLong());
            }
        },
        INSTANT(Instant.class) {
            @Override
            void write(Object value, ByteSink out) {
                out.putLong(((Instant) value).getEpochSecond());
                out.putCount(((Instant) value).getNano());
            }

            @Override
            Object read(ByteSource in) {
                return Instant.ofEpochSecond(in.getLong(), in.getCount());
            }
        },
        DURATION(Duration.class) {
            @Override
            void write(Object value, ByteSink out) {
                out.putLong(((Duration) value).toSeconds());
                out.putCount(((Duration) value).getNano());
            }

            @Override
            Object read(ByteSource in) {
                return Duration.ofSeconds(in.getLong(), in.getCount());
            }
        },
        MONTH(YearMonth.class) {
            @Override
            void write(Object value, ByteSink out) {
                out.putInt(((YearMonth) value).getYear());
                out.putByte(((YearMonth) value).getMonthValue());
            }

            @Override
            Object read(ByteSource in) {
                return YearMonth.of(in.getInt(), in.getByte());
            }
        },
        DAY(LocalDate.class) {
            @Override
            void write(Object value, ByteSink out) {
                LocalDate day = (LocalDate) value;
                out.putInt(day.getYear());
                out.putByte(day.getMonthValue());
                out.putByte(day.getDayOfMonth());
            }

            @Override
            Object read(ByteSource in) {
                return LocalDate.of(in.getInt(), in.getByte(), in.getByte());
            }
        },
        TIME(LocalTime.class) {
            @Override
            void write(Object value, ByteSink out) {
                out.putLong(((LocalTime) value).toNanoOfDay());
            }

            @Override
            Object read(ByteSource in) {
                return LocalTime.ofNanoOfDay(in.getLong());
            }
        },
        LOCAL(LocalDateTime.class) {
            @Override
            void write(Object value, ByteSink out) {
                DAY.write(((LocalDateTime) value).toLocalDate(), out);
                TIME.write(((LocalDateTime) value).toLocalTime(), out);
            }

            @Override
            Object read(ByteSource in) {
                return LocalDateTime.of((LocalDate) DAY.read(in), (LocalTime) TIME.read(in));
            }
        },
        OFFSET(OffsetDateTime.class) {
            @Override
            void write(Object value, ByteSink out) {
                LOCAL.write(((OffsetDateTime) value).toLocalDateTime(), out);
                out.putInt(((OffsetDateTime) value).getOffset().getTotalSeconds());
            }

            @Override
            Object read(ByteSource in) {
                return OffsetDateTime.of((LocalDateTime) LOCAL.read(in), ZoneOffset.ofTotalSeconds(in.getInt()));
            }
        },
        ZONED(ZonedDateTime.class) {
            @Override
            void write(Object value, ByteSink out) {
                OFFSET.write(((ZonedDateTime) value).toOffsetDateTime(), out);
                out.putName(((ZonedDateTime) value).getZone().getId());
            }

            @Override
            Object read(ByteSource in) {
                return ((OffsetDateTime) OFFSET.read(in)).atZoneSameInstant(ZoneId.of(in.getName()));
            }
        },
        DATE(Date.class) {
            @Override
            Object read(ByteSource in) {
                return new Date(in.getLong());
            }
        },
        SQL_DATE(java.sql.Date.class) {
            @Override
            Object read(ByteSource in) {
                return new java.sql.Date(in.getLong());
            }
        },
        SQL_TIME(Time.class) {
            @Override
            Object read(ByteSource in) {
                return new Time(in.getLong());
            }
        },
        TIMESTAMP(Timestamp.class) {
            @Override
            void write(Object value, ByteSink out) {
                super.write(value, out);
                out.putCount(((Timestamp) value).getNanos());
            }

            @Override
            Object read(ByteSource in) {
                Timestamp time = new Timestamp(in.getLong());
                time.setNanos(in.getCount());
                return time;
            }
        };

        final Class<?> exact;

        Type(Class<?> exact) {
            this.exact = exact;
        }

        /** As it is, for a {@link Date}. */
        void write(Object value, ByteSink out) {
            out.putLong(((Date) value).getTime());
        }

        abstract Object read(ByteSource in);
    }

    private static final List<Type> TYPES = List.of(Type.values());

    private final Type type;

    private ValueShape(Type type) {
        this.type = type;
    }

    static @Nullable ValueShape of(Class<?> exact) {
        return TYPES.stream()
                .filter(type -> type.exact == exact)
                .findAny()
                .map(ValueShape::new)
                .orElse(null);
    }

    static ValueShape parse(ByteSource in) {
        return new ValueShape(TYPES.get(in.getByte()));
    }

    @Override
    boolean write(@Nullable Object value, ByteSink out) {
        return write(type, value, out);
    }

    /** A date can change, and a long number may be too large to be copied for each reference to it. */
    boolean write(Type as, @Nullable Object value, ByteSink out) {
        if (value == null || value.getClass() != as.exact) {
            return false;
        }
        boolean isTracked = value instanceof Date
                || (value instanceof BigInteger number && number.bitLength() > 4 * Long.SIZE)
                || (value instanceof BigDecimal decimal && decimal.precision() > 4 * MOST_DIGITS_IN_A_LONG);
        if (isTracked && !out.seenReferences.isFirst(value)) {
            return false;
        }
        as.write(value, out);
        return true;
    }

    @Override
    Object read(ByteSource in) {
        return type.read(in);
    }

    @Override
    MethodHandle writer() {
        return bound("write", boolean.class, Type.class, Object.class, ByteSink.class)
                .bindTo(type);
    }

    @Override
    MethodHandle reader() {
        return ShapeHandles.method(Type.class, "read", Object.class, ByteSource.class)
                .bindTo(type);
    }

    @Override
    void describe(ByteSink out) {
        Kind.VALUE.writeTo(out);
        out.putByte(TYPES.indexOf(type));
    }

    @Override
    boolean isFor(Object value) {
        return value.getClass() == type.exact;
    }

    @Override
    int identities() {
        return Date.class.isAssignableFrom(type.exact) ? 1 : 0;
    }
}
