package dev.quickmatch.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.codec.closure.BadCapture;
import dev.quickmatch.codec.closure.Closures;
import dev.quickmatch.codec.closure.JavaSerial;
import java.io.NotSerializableException;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntSupplier;
import org.apache.spark.api.java.function.Function0;
import org.junit.jupiter.api.Test;

/** This class is the outer object, and is not serialisable. */
@SuppressWarnings({"ClassCanBeStatic", "AnonymousToLambda", "UnnecessaryAnonymousClass"})
class CaptureTest {
    private int secret = 42;

    record Wrapper(Function0<Integer> function) implements Serializable {}

    class Constant implements Function0<Integer> {
        @Override
        public Integer call() {
            return 1;
        }
    }

    class Telling implements Function0<Integer> {
        @Override
        public Integer call() {
            return secret;
        }
    }

    class Counting extends Constant {
        private int count = secret;

        @Override
        public Integer call() {
            return ++count;
        }
    }

    /** Never reads its outer object itself. */
    class Host implements Function0<Integer> {
        class Guest {
            int tell() {
                return secret;
            }
        }

        @Override
        public Integer call() {
            return new Guest().tell();
        }
    }

    private static int shipAndCall(Function0<Integer> function) throws Exception {
        Function0<Integer> wrapped = () -> function.call();
        return ((Wrapper) JavaSerial.read(JavaSerial.write(new Wrapper(wrapped)), CaptureTest.class.getClassLoader()))
                .function()
                .call();
    }

    private static String explanationOf(Object function) {
        return BadCapture.in(function).orElseThrow().describe();
    }

    @Test
    void aClassThatNeverUsesItsOuterObjectShipsWithoutIt() throws Exception {
        int local = secret;
        Function0<Integer> anonymous = new Function0<>() {
            @Override
            public Integer call() {
                IntSupplier lambda = () -> local;
                IntSupplier nested = new IntSupplier() {
                    @Override
                    public int getAsInt() {
                        return local;
                    }
                };
                return lambda.getAsInt() + nested.getAsInt();
            }
        };

        assertThat(shipAndCall(anonymous)).isEqualTo(84);
        assertThat(shipAndCall(new Constant() {})).isOne();
        assertThat(Closures.isShareable(new Wrapper(anonymous))).isTrue();
    }

    @Test
    void aUseInTheConstructorIsOverAndTheOriginalIsLeftAlone() throws Exception {
        Counting counting = new Counting();

        assertThat(shipAndCall(counting)).isEqualTo(43);
        assertThat(counting.count).isEqualTo(42);
        assertThat(Counting.class.getDeclaredField("this$0").get(counting)).isSameAs(this);
        assertThat(Closures.isShareable(counting)).isFalse();
    }

    @Test
    void everyUseOfTheOuterObjectKeepsIt() {
        Function0<Integer> inALambda = new Function0<>() {
            @Override
            public Integer call() {
                IntSupplier lambda = () -> secret;
                return lambda.getAsInt();
            }
        };
        Function0<Integer> toMakeASibling = new Function0<>() {
            @Override
            public Integer call() {
                return new Telling().call();
            }
        };
        Function0<Integer> lambda = () -> secret;

        for (Function0<Integer> function :
                List.of(new Telling(), new Telling() {}, new Host(), inALambda, toMakeASibling, lambda)) {
            assertThatThrownBy(() -> shipAndCall(function)).isInstanceOf(NotSerializableException.class);
            assertThat(Closures.isShareable(function)).isFalse();
            assertThat(explanationOf(function)).contains(CaptureTest.class.getName(), "local variables");
        }
    }

    @Test
    void aBadCaptureIsFoundPastAnUnusedOuterObject() {
        Function0<Integer> helper = new Telling();
        Function0<Integer> function = new Constant() {
            final Object[] helpers = {helper};

            @Override
            public Integer call() {
                return helpers.length;
            }
        };

        assertThat(explanationOf(function))
                .containsPattern("CaptureTest\\$\\d+\\.\\S+ -> CaptureTest\\$Telling.this\\$0");
    }

    @Test
    void aLambdaThatIsNotSerialisableIsReportedWithItsCast() {
        Comparator<String> plain = (a, b) -> b.length() - a.length();

        assertThat(explanationOf(plain)).contains("(Comparator<T> & Serializable) (a, b) ->");
        assertThat(explanationOf(plain.reversed())).contains("(Comparator<T> & Serializable)");
        assertThat(explanationOf(Comparator.comparing(String::length))).contains("(Function<T, R> & Serializable)");
        assertThat(BadCapture.in(Comparator.reverseOrder())).isEmpty();
    }
}
