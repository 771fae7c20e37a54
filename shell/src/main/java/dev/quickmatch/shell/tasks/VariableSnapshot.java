package dev.quickmatch.shell.tasks;

import dev.quickmatch.codec.closure.Closures;
import dev.quickmatch.codec.closure.InteractiveProgram;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one stage takes from the shell at the time of the action. All its maps are by the number of a slot. */
public final class VariableSnapshot implements InteractiveProgram.Globals {
    private static final long serialVersionUID = 1L;

    private final Map<Integer, String> definitions;
    private final Map<Integer, String> refusals;
    private transient Map<Integer, @Nullable Object> values;

    /**
     * @param definitions the class that defines each method
     * @param refusals why a variable stays behind, for a task that turns out to need it
     * @param values in the order of their deserialisation, which may run code that uses those before
     */
    public VariableSnapshot(
            Map<Integer, String> definitions, Map<Integer, String> refusals, Map<Integer, @Nullable Object> values) {
        this.definitions = definitions;
        this.refusals = refusals;
        this.values = values;
    }

    @Override
    public boolean isShareable() {
        return values.values().stream().allMatch(Closures::isShareable);
    }

    @Override
    public void enter() {
        values.forEach(TaskVariables.open(definitions, refusals)::set);
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
        out.writeInt(values.size());
        for (Map.Entry<Integer, @Nullable Object> variable : values.entrySet()) {
            out.writeInt(variable.getKey());
            out.writeObject(variable.getValue());
        }
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        TaskVariables variables = TaskVariables.open(definitions, refusals);
        values = new LinkedHashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            int slot = in.readInt();
            Object value = in.readObject();
            values.put(slot, value);
            variables.set(slot, value);
        }
    }
}
