package dev.quickmatch.codec.closure;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A program that is written while it runs, as in a shell or a notebook. Its classes are in no jar when the context
 * starts, and its functions use variables that they do not capture.
 *
 * <p>The class loader of such a program implements this, and is the context class loader of the thread that makes the
 * context. A name must never come to mean another class. The methods are called on the threads of actions.
 */
public interface InteractiveProgram {

    /** The values of variables, as one stage sees them. They are deserialised by a task, just before its functions. */
    interface Globals extends Serializable {
        /** Whether tasks may share the values, in the sense of {@link Closures#isShareable}. */
        boolean isShareable();

        /** Makes them the variables of the task that runs on this thread, until it ends. */
        void enter();
    }

    /** The variables that the functions use, as they are now. Throws if the functions cannot be serialised. */
    Globals globalsOf(Object functions) throws IOException;

    /** Jars with all of its classes so far. A later answer only adds to an earlier one. */
    List<Path> jars();

    /** The loader or the nearest of its parents that is such a program, if any. */
    static @Nullable InteractiveProgram behind(ClassLoader loader) {
        for (ClassLoader each = loader; each != null; each = each.getParent()) {
            if (each instanceof InteractiveProgram program) {
                return program;
            }
        }
        return null;
    }
}
