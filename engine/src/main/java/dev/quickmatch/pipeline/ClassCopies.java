package dev.quickmatch.pipeline;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Sneaky;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Gives each chain of users' functions its own copies of the operator classes.
 *
 * <p>The JIT keeps one profile for each call in a class. Were the classes shared, every call to a function or to the
 * next operator would see many targets and stay a real call. In a copy it sees one, so the chain is inlined into a
 * single loop, and most tuples and boxes are never made.
 *
 * <p>A copy is a hidden class defined from the template's bytes. So a template has one constructor, and no lambda,
 * nested class or signature that names the template. Safe for any thread.
 */
public final class ClassCopies {
    /** Families beyond this start the cache afresh, and the old copies are unloaded. */
    private static final int MAX_FAMILIES = 2000;

    /** The JIT would not inline a longer chain anyway. */
    private static final int MAX_CHAIN = 32;

    private static final ClassValue<byte[]> BYTES = new ClassValue<>() {
        @Override
        protected byte[] computeValue(Class<?> template) {
            try (InputStream in = requireNonNull(template.getResourceAsStream(template.getSimpleName() + ".class"))) {
                return in.readAllBytes();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    };

    private final boolean enabled;
    private final Family templates = new Family(false);
    private final Map<List<Object>, Family> families = new ConcurrentHashMap<>();

    public ClassCopies(boolean enabled) {
        this.enabled = enabled;
    }

    /** The signature is whatever decides which classes the chain will meet. */
    Family family(List<Object> signature) {
        if (!enabled || signature.size() > MAX_CHAIN) {
            return templates;
        }
        if (families.size() > MAX_FAMILIES) {
            families.clear();
        }
        return families.computeIfAbsent(signature, absent -> new Family(true));
    }

    /** The classes of one chain. */
    static final class Family {
        private final boolean copies;
        private final Map<List<Object>, Constructor<?>> constructors = new ConcurrentHashMap<>();

        private Family(boolean copies) {
            this.copies = copies;
        }

        /** An instance of the template's copy for one position in the chain. */
        <T> T create(Class<T> type, Class<? extends T> template, int position, Object... arguments) {
            Constructor<?> constructor = constructors.computeIfAbsent(
                    List.of(template, copies ? position : 0),
                    absent -> (copies ? copy(template) : template).getDeclaredConstructors()[0]);
            try {
                return type.cast(constructor.newInstance(arguments));
            } catch (InvocationTargetException e) {
                throw Sneaky.rethrow(requireNonNull(e.getCause()));
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
        }

        private static Class<?> copy(Class<?> template) {
            try {
                return MethodHandles.lookup()
                        .defineHiddenClass(BYTES.get(template), true)
                        .lookupClass();
            } catch (IllegalAccessException e) {
                throw new IllegalStateException(e);
            }
        }
    }
}
