package dev.quickmatch.codec;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.ArrayList;
import org.jspecify.annotations.Nullable;

/** A read-only list that the engine made. Once serialised, it comes back as an {@link ArrayList}. */
public abstract class ValueList extends AbstractList<@Nullable Object> implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Throws if the list is too large to be serialised. */
    protected void checkFitsInRecord() {}

    /** For Java serialisation. */
    protected final Object writeReplace() {
        checkFitsInRecord();
        return new ArrayList<>(this);
    }
}
