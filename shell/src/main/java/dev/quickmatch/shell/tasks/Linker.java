package dev.quickmatch.shell.tasks;

import static java.lang.invoke.MethodHandles.explicitCastArguments;
import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** The bootstrap methods of the {@code invokedynamic} instructions that the shell puts into its classes. */
public final class Linker {
    private Linker() {}

    /** In place of {@code getstatic}. The cast turns null into a primitive's zero. */
    public static CallSite read(MethodHandles.Lookup caller, String name, MethodType type, int slot)
            throws ReflectiveOperationException {
        MethodHandle get = MethodHandles.lookup()
                .bind(Slot.seenBy(caller.lookupClass(), slot, name), "get", methodType(Object.class));
        return new ConstantCallSite(explicitCastArguments(get, type));
    }

    /** In place of {@code putstatic}. */
    public static CallSite write(MethodHandles.Lookup caller, String name, MethodType type, int slot)
            throws ReflectiveOperationException {
        MethodHandle set = MethodHandles.lookup()
                .bind(Slot.seenBy(caller.lookupClass(), slot, name), "set", methodType(void.class, Object.class));
        return new ConstantCallSite(set.asType(type));
    }

    /** In place of {@code invokestatic}. */
    public static CallSite call(MethodHandles.Lookup caller, String name, MethodType type, int slot)
            throws ReflectiveOperationException {
        return new LateBoundCall(caller, Slot.seenBy(caller.lookupClass(), slot, name), type);
    }

    /** The {@link InterruptCheck} at the start of each method, and before each jump backwards. */
    public static CallSite interruptCheck(MethodHandles.Lookup caller, String name, MethodType type) {
        return InterruptCheck.SITE;
    }
}
