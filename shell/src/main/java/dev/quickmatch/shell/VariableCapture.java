package dev.quickmatch.shell;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.codec.closure.BadCapture;
import dev.quickmatch.codec.closure.JavaSerial;
import dev.quickmatch.shell.ClassOutline.Call;
import dev.quickmatch.shell.ClassOutline.Reference;
import dev.quickmatch.shell.tasks.Slot;
import dev.quickmatch.shell.tasks.VariableSnapshot;
import java.io.IOException;
import java.lang.invoke.SerializedLambda;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Finds the variables that one stage's functions use. It follows their code through methods and classes, and goes on
 * into the code that the variables' values hold.
 *
 * <p>Some code runs only if the stage meets an instance of its class, which nobody can know beforehand: overriding
 * methods, and what the engine calls on records. That code is followed last, and a variable of it that cannot be
 * serialised fails only the task that really reads it.
 */
final class VariableCapture {
    private record Variable(int slot, @Nullable Object value) {}

    private final Slots slots;
    private final CallResolver callResolver;
    private final Map<Integer, String> definitions;

    private final Deque<Reference> pending = new ArrayDeque<>();
    private final List<Reference> conditional = new ArrayList<>();
    private final Set<Reference> followed = new HashSet<>();
    private final Set<Integer> read = new HashSet<>();

    /** Deserialising a value may run the shell's code, so the values that such code uses go before it. */
    private final Deque<Variable> withCode = new ArrayDeque<>();

    private final Map<Integer, @Nullable Object> values = new LinkedHashMap<>();
    private final Map<Integer, String> refusals = new HashMap<>();

    private VariableCapture(Slots slots, CallResolver callResolver) {
        this.slots = slots;
        this.callResolver = callResolver;
        this.definitions = slots.definitions();
    }

    /** Throws {@code SparkException} for a variable that cannot be serialised, and the cause itself for a function. */
    static VariableSnapshot of(Object functions, Slots slots, CallResolver callResolver) throws IOException {
        return new VariableCapture(slots, callResolver).take(functions);
    }

    private VariableSnapshot take(Object functions) throws IOException {
        followCodeIn(functions);
        drain();
        if (!refusals.isEmpty()) {
            throw Sneaky.rethrow(new SparkException(refusals.values().iterator().next()));
        }
        conditional.addAll(callResolver.callsOnRecords());
        while (!conditional.isEmpty()) {
            pending.addAll(conditional);
            conditional.clear();
            drain();
        }
        withCode.forEach(variable -> values.put(variable.slot(), variable.value()));
        return new VariableSnapshot(definitions, refusals, values);
    }

    private void drain() {
        while (!pending.isEmpty()) {
            Reference reference = pending.remove();
            if (followed.add(reference)) {
                follow(reference);
            }
        }
    }

    private void follow(Reference reference) {
        if (reference instanceof ClassOutline.Read use) {
            if (read.add(use.slot())) {
                takeValue(slots.get(use.slot()), use.place());
            }
        } else if (reference instanceof ClassOutline.LateCall call) {
            pending.add(new Call(
                    WrapperNames.internal(requireNonNull(definitions.get(call.slot()))), call.method(), false));
        } else if (reference instanceof ClassOutline.StaticField field) {
            pending.addAll(callResolver.initialisersOf(field.owner()));
        } else if (reference instanceof Call call) {
            pending.addAll(callResolver.bodyOf(call.owner(), call.method()));
            if (call.virtual()) {
                conditional.addAll(callResolver.overridesOf(call));
            } else {
                pending.addAll(callResolver.initialisersOf(call.owner()));
            }
        } else if (reference instanceof ClassOutline.Creation creation) {
            pending.addAll(callResolver.initialisersOf(creation.type()));
            pending.addAll(callResolver.callbacksOf(creation.type()));
        }
    }

    private void takeValue(Slot variable, InputLine user) {
        Object value = variable.get();
        try {
            if (value != null && followCodeIn(value)) {
                withCode.push(new Variable(variable.number(), value));
            } else {
                values.put(variable.number(), value);
            }
        } catch (IOException e) {
            refusals.put(
                    variable.number(),
                    "Task not serializable: the code at " + user + " uses the variable " + variable.name() + ", which "
                            + faultOf(requireNonNull(value), e));
        }
    }

    /** Returns whether the object holds any of the shell's code. */
    private boolean followCodeIn(Object root) throws IOException {
        Set<Class<?>> classes = new HashSet<>();
        Set<Reference> code = new LinkedHashSet<>();
        JavaSerial.visit(root, object -> {
            if (object instanceof SerializedLambda lambda) {
                String method = lambda.getImplMethodName() + lambda.getImplMethodSignature();
                code.addAll(ClassOutline.ofHandle(lambda.getImplMethodKind(), lambda.getImplClass(), method));
            } else if (classes.add(object.getClass())) {
                String className = WrapperNames.internal(object.getClass().getName());
                if (WrapperNames.isShellClass(className)) {
                    code.add(new ClassOutline.Creation(className));
                }
            }
        });
        return pending.addAll(code);
    }

    private static String faultOf(Object value, IOException failure) {
        if (value instanceof JavaSparkContext || value instanceof SparkContext) {
            return "holds the context.\nOnly the driver can use that. Collect or broadcast the data first.";
        }
        return BadCapture.in(value)
                .map(capture -> "holds " + capture.describe())
                .orElse("cannot be serialised: " + failure.getMessage());
    }
}
