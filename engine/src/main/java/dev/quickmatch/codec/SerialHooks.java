package dev.quickmatch.codec;

import dev.quickmatch.base.ScalaClasses;
import java.io.Externalizable;
import java.io.Serializable;
import java.util.Set;
import java.util.stream.Stream;

/** The methods by which a class of the program's takes part in its own Java serialisation. */
final class SerialHooks {
    private static final Set<String> HOOKS =
            Set.of("writeObject", "readObject", "readObjectNoData", "writeReplace", "readResolve");

    private SerialHooks() {}

    /** Whether the program's class tells Java serialisation how to write it, or what to write in its place. */
    static boolean hasSerialForm(Class<?> type) {
        return Externalizable.class.isAssignableFrom(type)
                || HOOKS.stream().anyMatch(hook -> hasHook(type, hook))
                || serialLevels(type)
                        .flatMap(level -> Stream.of(level.getDeclaredFields()))
                        .anyMatch(field -> field.getName().equals("serialPersistentFields"));
    }

    /** Whether its serial form may stand for one particular instance. */
    static boolean mayBeCanonical(Class<?> type) {
        return hasHook(type, "readResolve")
                || (hasHook(type, "writeReplace")
                        && PlainClass.nonTransientFields(type).findAny().isEmpty());
    }

    /** Scala's collections have serial forms because their fields hold hashes, or chains too deep to be followed. */
    static boolean hasScalasForm(Class<?> type) {
        return serialLevels(type).anyMatch(ScalaClasses::isInLibrary) && hasSerialForm(type);
    }

    /** Whether Java would skip the fields of a parent that is not serialisable, and no hook could write them. */
    static boolean loseAParent(Class<?> type) {
        return PlainClass.hasParentThatJavaSkips(type)
                && !Externalizable.class.isAssignableFrom(type)
                && !hasHook(type, "writeObject")
                && !hasHook(type, "writeReplace");
    }

    static boolean hasHook(Class<?> type, String name) {
        return serialLevels(type)
                .flatMap(level -> Stream.of(level.getDeclaredMethods()))
                .anyMatch(method -> method.getName().equals(name));
    }

    private static Stream<Class<?>> serialLevels(Class<?> type) {
        return ObjectGraph.levelsOf(type)
                .filter(level -> Serializable.class.isAssignableFrom(type) && !JdkClasses.isJdkClass(level));
    }
}
