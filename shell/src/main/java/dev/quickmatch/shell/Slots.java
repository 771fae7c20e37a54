package dev.quickmatch.shell;

import dev.quickmatch.shell.tasks.Slot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Gives the variables and methods of wrappers their slots. In Java, declarations of the same name and type share one, so
 * code that was compiled against the first sees the latest. In Scala a later declaration only hides the first. Safe for
 * any thread.
 */
final class Slots {
    /** A variable has no descriptor here. */
    private record Member(String wrapper, String name, String descriptor) {}

    private record Signature(String name, String type) {}

    private final List<Slot> all = new ArrayList<>();
    private final Map<Signature, Slot> bySignature = new HashMap<>();
    private final Map<Member, Slot> byMember = new HashMap<>();
    private final Map<String, List<Slot>> methodsByWrapper = new HashMap<>();
    private final Map<Integer, String> definitions = new HashMap<>();

    /** Takes a wrapper's class file. */
    synchronized void declare(String wrapper, byte[] classFile) {
        boolean scala = WrapperNames.isScalaWrapper(wrapper);
        List<Slot> methods = new ArrayList<>();
        ClassVisitor members = new ClassVisitor(Opcodes.ASM9) {
            @Override
            public @Nullable FieldVisitor visitField(
                    int access, String name, String descriptor, @Nullable String generic, @Nullable Object value) {
                if (scala ? !name.equals(ScalaWrappers.INSTANCE) : (access & Opcodes.ACC_SYNTHETIC) == 0) {
                    byMember.put(
                            new Member(wrapper, name, ""), scala ? newSlot(name) : slotFor(name, descriptor, generic));
                }
                return null;
            }

            @Override
            public @Nullable MethodVisitor visitMethod(
                    int access, String name, String descriptor, @Nullable String generic, String @Nullable [] thrown) {
                if (!scala
                        && (access & Opcodes.ACC_SYNTHETIC) == 0
                        && !name.startsWith("<")
                        && !WrapperNames.runsTheLine(name)) {
                    Slot slot = slotFor(name, descriptor, generic);
                    byMember.put(new Member(wrapper, name, descriptor), slot);
                    methods.add(slot);
                }
                return null;
            }
        };
        new ClassReader(classFile).accept(members, ClassReader.SKIP_CODE);
        methodsByWrapper.put(wrapper, methods);
    }

    /** Makes the wrapper's methods the ones that are called from now on. */
    synchronized void define(String wrapper) {
        for (Slot method : methodsByWrapper.getOrDefault(wrapper, List.of())) {
            method.set(WrapperNames.binary(wrapper));
            definitions.put(method.number(), WrapperNames.binary(wrapper));
        }
    }

    /** The class that now defines each method, by the number of its slot. */
    synchronized Map<Integer, String> definitions() {
        return new HashMap<>(definitions);
    }

    synchronized Slot get(int number) {
        return all.get(number);
    }

    synchronized @Nullable Slot variable(String wrapper, String name) {
        return byMember.get(new Member(wrapper, name, ""));
    }

    synchronized @Nullable Slot method(String wrapper, String name, String descriptor) {
        return byMember.get(new Member(wrapper, name, descriptor));
    }

    synchronized boolean hasAnyIn(String wrapper) {
        return byMember.keySet().stream().anyMatch(member -> member.wrapper().equals(wrapper));
    }

    private Slot slotFor(String name, String descriptor, @Nullable String generic) {
        return bySignature.computeIfAbsent(new Signature(name, descriptor + generic), absent -> newSlot(name));
    }

    private Slot newSlot(String name) {
        Slot slot = new Slot(all.size(), name);
        all.add(slot);
        return slot;
    }
}
