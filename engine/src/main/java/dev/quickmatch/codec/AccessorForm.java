package dev.quickmatch.codec;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A fixed list of parts, each got through the class's public methods. */
final class AccessorForm<T> extends Form {
    enum Sharing {
        /** A program may notice that two references lead to one instance. */
        OBSERVABLE,
        IMMATERIAL
    }

    private final Class<T> base;
    private final Sharing sharing;
    private final List<Function<T, @Nullable Object>> accessors;
    private final Function<List<?>, T> factory;

    /** The form of {@code type}, whose instances come back as whatever kind of {@code base} the factory makes. */
    AccessorForm(
            Class<?> type,
            Class<T> base,
            Sharing sharing,
            List<Function<T, @Nullable Object>> accessors,
            Function<List<?>, T> factory) {
        super(type);
        this.base = base;
        this.sharing = sharing;
        this.accessors = accessors;
        this.factory = factory;
    }

    @Override
    int size(Object value) {
        return accessors.size();
    }

    @Override
    @Nullable
    Object part(Object value, int index) {
        return accessors.get(index).apply(base.cast(value));
    }

    @Override
    Object rebuild(@Nullable Object[] parts) {
        return factory.apply(Arrays.asList(parts));
    }

    @Override
    boolean hasIdentity() {
        return sharing == Sharing.OBSERVABLE;
    }

    @Override
    String publicName() {
        return base.getName();
    }
}
