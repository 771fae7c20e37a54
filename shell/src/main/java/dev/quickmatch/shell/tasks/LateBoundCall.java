package dev.quickmatch.shell.tasks;

import static java.lang.invoke.MethodType.methodType;
import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;

/**
 * A call to whichever definition of a method the calling thread sees. Each definition that it meets gets a test and a
 * direct call, which the JIT can inline. The earlier ones stay, since jobs that saw them may still be running.
 */
final class LateBoundCall extends MutableCallSite {
    private final MethodHandles.Lookup caller;
    private final Slot slot;

    LateBoundCall(MethodHandles.Lookup caller, Slot slot, MethodType type) throws ReflectiveOperationException {
        super(type);
        this.caller = caller;
        this.slot = slot;
        MethodHandle link = MethodHandles.lookup().bind(this, "link", methodType(MethodHandle.class));
        setTarget(MethodHandles.foldArguments(MethodHandles.exactInvoker(type), link));
    }

    synchronized MethodHandle link() throws ReflectiveOperationException {
        String owner = (String) requireNonNull(slot.definition());
        MethodHandle method =
                caller.findStatic(caller.findClass(owner), slot.name(), type()).asFixedArity();
        MethodHandle test = MethodHandles.lookup()
                .findStatic(LateBoundCall.class, "isDefinedBy", methodType(boolean.class, Slot.class, String.class));
        setTarget(
                MethodHandles.guardWithTest(MethodHandles.insertArguments(test, 0, slot, owner), method, getTarget()));
        return method;
    }

    static boolean isDefinedBy(Slot slot, String owner) {
        return owner.equals(slot.definition());
    }
}
