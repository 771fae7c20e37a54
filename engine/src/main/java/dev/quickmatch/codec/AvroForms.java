package dev.quickmatch.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.quickmatch.codec.AccessorForm.Sharing;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.specific.SpecificFixed;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.Utf8;
import org.jspecify.annotations.Nullable;

/**
 * The forms of Avro's data. Avro's own encoding would turn each {@code String} into a {@code Utf8} and refuse a record
 * that is only half filled, so a record's values are parts like any others.
 */
final class AvroForms {
    private AvroForms() {}

    static @Nullable Form of(Class<?> type) {
        if (type == GenericData.Record.class) {
            return new GenericRecordForm();
        } else if (type == Utf8.class) {
            // One char for each byte, since the bytes need not be valid UTF-8.
            return new AccessorForm<>(
                    type,
                    Utf8.class,
                    Sharing.IMMATERIAL,
                    List.of(text -> new String(text.getBytes(), 0, text.getByteLength(), ISO_8859_1)),
                    parts -> new Utf8(((String) parts.get(0)).getBytes(ISO_8859_1)));
        } else if (type == GenericData.EnumSymbol.class) {
            return new AccessorForm<>(
                    type,
                    GenericData.EnumSymbol.class,
                    Sharing.IMMATERIAL,
                    List.of(GenericData.EnumSymbol::getSchema, GenericData.EnumSymbol::toString),
                    parts -> new GenericData.EnumSymbol((Schema) parts.get(0), (String) parts.get(1)));
        } else if (type == GenericData.Fixed.class) {
            return new AccessorForm<>(
                    type,
                    GenericData.Fixed.class,
                    Sharing.OBSERVABLE,
                    List.of(GenericData.Fixed::getSchema, GenericData.Fixed::bytes),
                    parts -> new GenericData.Fixed((Schema) parts.get(0), (byte[]) parts.get(1)));
        } else if (type == GenericData.Array.class) {
            return new AccessorForm<>(
                    type,
                    GenericData.Array.class,
                    Sharing.OBSERVABLE,
                    List.of(array -> array.getSchema(), array -> new ArrayList<>((List<?>) array)),
                    parts -> new GenericData.Array<>((Schema) parts.get(0), new ArrayList<>((List<?>) parts.get(1))));
        }
        return ofGenerated(type);
    }

    private static @Nullable Form ofGenerated(Class<?> type) {
        Constructor<?> constructor = Constructors.withoutParameters(type);
        if (constructor == null) {
            return null;
        } else if (SpecificFixed.class.isAssignableFrom(type)) {
            return ofFixed(type.asSubclass(SpecificFixed.class), constructor);
        }
        return SpecificRecordBase.class.isAssignableFrom(type) ? new SpecificRecordForm(type, constructor) : null;
    }

    private static <T extends SpecificFixed> Form ofFixed(Class<T> type, Constructor<?> constructor) {
        return new AccessorForm<>(type, type, Sharing.OBSERVABLE, List.of(fixed -> fixed.bytes()), parts -> {
            T fixed = type.cast(Constructors.call(constructor));
            fixed.bytes((byte[]) parts.get(0));
            return fixed;
        });
    }

    /** The schema, then the values. */
    private static final class GenericRecordForm extends Form {
        GenericRecordForm() {
            super(GenericData.Record.class);
        }

        @Override
        int size(Object value) {
            return 1 + ((GenericData.Record) value).getSchema().getFields().size();
        }

        @Override
        @Nullable
        Object part(Object value, int index) {
            GenericData.Record record = (GenericData.Record) value;
            return index == 0 ? record.getSchema() : record.get(index - 1);
        }

        @Override
        Object rebuild(@Nullable Object[] parts) {
            GenericData.Record record = new GenericData.Record((Schema) parts[0]);
            for (int i = 1; i < parts.length; i++) {
                record.put(i - 1, parts[i]);
            }
            return record;
        }
    }

    /** The values alone, since the class knows the schema. */
    private static final class SpecificRecordForm extends Form {
        private final Constructor<?> constructor;
        private final List<String> names;

        SpecificRecordForm(Class<?> type, Constructor<?> constructor) {
            super(type);
            this.constructor = constructor;
            this.names = ((SpecificRecordBase) Constructors.call(constructor))
                    .getSchema().getFields().stream().map(Schema.Field::name).toList();
        }

        @Override
        int size(Object value) {
            return names.size();
        }

        @Override
        @Nullable
        Object part(Object value, int index) {
            return ((SpecificRecordBase) value).get(index);
        }

        @Override
        Object rebuild(@Nullable Object[] parts) {
            SpecificRecordBase record = (SpecificRecordBase) Constructors.call(constructor);
            for (int i = 0; i < parts.length; i++) {
                record.put(i, parts[i]);
            }
            return record;
        }

        @Override
        boolean omitsFields() {
            return PlainClass.nonTransientFields(type).count() > names.size() && !ObjectGraph.hasTransientField(type);
        }

        @Override
        List<String> names() {
            return names;
        }
    }
}
