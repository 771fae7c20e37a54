package dev.quickmatch.driver.operations;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** How a language's API shows the side of an outer join that may be absent. It travels with the plan. */
public interface OptionalType extends Serializable {
    Object absent();

    Object present(@Nullable Object value);
}
