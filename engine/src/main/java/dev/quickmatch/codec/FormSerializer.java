package dev.quickmatch.codec;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Lets Kryo write a class by its {@link Form}: the number of parts, then the parts. */
final class FormSerializer extends Serializer<Object> {
    private final Form form;

    FormSerializer(Form form) {
        this.form = form;
    }

    @Override
    public void write(Kryo kryo, Output out, Object value) {
        int size = form.size(value);
        out.writeVarInt(size, true);
        for (int i = 0; i < size; i++) {
            kryo.writeClassAndObject(out, form.part(value, i));
        }
    }

    @Override
    public Object read(Kryo kryo, Input in, Class<?> type) {
        Object blank = form.blank();
        if (blank != null) {
            kryo.reference(blank);
        }
        @Nullable Object[] parts = new Object[in.readVarInt(true)];
        Arrays.setAll(parts, i -> kryo.readClassAndObject(in));
        if (blank == null) {
            return form.rebuild(parts);
        }
        form.fill(blank, parts);
        return blank;
    }
}
