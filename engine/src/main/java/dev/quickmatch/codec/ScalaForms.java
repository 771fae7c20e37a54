package dev.quickmatch.codec;

import dev.quickmatch.base.ScalaClasses;
import dev.quickmatch.codec.AccessorForm.Sharing;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import scala.Enumeration;
import scala.Symbol;
import scala.math.BigInt;
import scala.runtime.BoxedUnit;

/**
 * The forms of the classes that {@link ScalaClasses#isValue} names. They serve shapes and Kryo. Java streams, and so
 * checkpoints, hold these classes in their own serial forms.
 */
final class ScalaForms {
    private ScalaForms() {}

    static Form of(Class<?> type) {
        if (type == BoxedUnit.class) {
            return form(BoxedUnit.class, List.of(), parts -> BoxedUnit.UNIT);
        } else if (type == Symbol.class) {
            return form(Symbol.class, List.of(Symbol::name), parts -> Symbol.apply((String) parts.get(0)));
        } else if (type == BigInt.class) {
            return form(
                    BigInt.class,
                    List.of(number -> packed(number.bigInteger())),
                    parts -> new BigInt(unpacked(parts.get(0))));
        } else if (type == scala.math.BigDecimal.class) {
            return form(
                    scala.math.BigDecimal.class,
                    List.of(
                            number -> packed(number.bigDecimal().unscaledValue()),
                            number -> number.bigDecimal().scale(),
                            number -> number.mc().getPrecision(),
                            number -> number.mc().getRoundingMode()),
                    ScalaForms::decimalOf);
        }
        return new AccessorForm<>(
                type,
                Enumeration.Value.class,
                Sharing.IMMATERIAL,
                List.of(Enumeration.Value::scala$Enumeration$$outerEnum, Enumeration.Value::id),
                parts -> ((Enumeration) parts.get(0)).apply((Integer) parts.get(1)));
    }

    private static <T> Form form(
            Class<T> type, List<Function<T, @Nullable Object>> accessors, Function<List<?>, T> factory) {
        return new AccessorForm<>(type, type, Sharing.IMMATERIAL, accessors, factory);
    }

    private static scala.math.BigDecimal decimalOf(List<?> parts) {
        MathContext context = new MathContext((Integer) parts.get(2), (RoundingMode) parts.get(3));
        int scale = (Integer) parts.get(1);
        return new scala.math.BigDecimal(
                parts.get(0) instanceof Long small
                        ? BigDecimal.valueOf(small, scale)
                        : new BigDecimal(unpacked(parts.get(0)), scale),
                context.equals(MathContext.DECIMAL128) ? MathContext.DECIMAL128 : context);
    }

    private static Object packed(BigInteger number) {
        return number.bitLength() < Long.SIZE ? (Object) number.longValue() : number.toByteArray();
    }

    private static BigInteger unpacked(Object packed) {
        return packed instanceof Long small ? BigInteger.valueOf(small) : new BigInteger((byte[]) packed);
    }
}
