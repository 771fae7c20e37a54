package dev.quickmatch.codec.closure;

import dev.quickmatch.codec.ObjectGraph;
import java.io.IOException;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.TypeVariable;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An object that keeps a function from being serialised, and the fields that lead to it. */
public final class BadCapture {
    private static final Pattern ENGINE =
            Pattern.compile("org\\.apache\\.spark\\.|dev\\.quickmatch\\.(driver|plan|shuffle|io)\\.");

    private final Object culprit;
    private final List<Field> path;

    private BadCapture(Object culprit, List<Field> path) {
        this.culprit = culprit;
        this.path = path;
    }

    /** Empty if the function can be serialised, or fails for another reason. */
    public static Optional<BadCapture> in(Object function) {
        FunctionWriter writer = null;
        try {
            writer = new FunctionWriter();
            writer.writeObject(function);
            return Optional.empty();
        } catch (IOException e) {
            return Optional.ofNullable(writer)
                    .map(FunctionWriter::refused)
                    .map(culprit -> new BadCapture(
                            culprit,
                            ObjectGraph.pathTo(
                                            function,
                                            object -> object == culprit,
                                            Serializable.class::isInstance,
                                            OuterReferenceCleaner::keptFieldsOf)
                                    .orElse(List.of())));
        }
    }

    /** What is captured and what to do about it, to follow "the function captures". */
    public String describe() {
        Class<?> type = culprit.getClass();
        String fields = path.stream()
                .filter(BadCapture::isUsers)
                .map(BadCapture::nameOf)
                .collect(Collectors.joining(" -> "));
        if (type.isHidden() && type.getInterfaces().length > 0) {
            return "a lambda that is not serialisable, written in " + hostOf(type)
                    + (fields.isEmpty() ? "" : " and held by " + fields) + ".\nCast it where it is written, as in "
                    + castTo(type.getInterfaces()[0]);
        }
        String what = fields.isEmpty() ? "a " + type.getName() : fields + " (" + type.getName() + ")";
        if (type == Object.class && fields.isEmpty()) {
            return "a plain java.lang.Object: a lock, or the mark that Scala makes for a return inside a function.\n"
                    + "A task can neither share the driver's locks nor return from its methods. Leave out the return,"
                    + " and make the result the function's last expression.";
        }
        if (isEnclosingObject()) {
            return what + ", the object whose code made it.\nCopy the fields that it uses into local variables, and"
                    + " make the methods that it calls static (in Scala, put them in an object). Or make that class Serializable.";
        }
        return what + ".\nCreate it inside mapPartitions, make it Serializable, or mark the field transient.";
    }

    private boolean isEnclosingObject() {
        if (path.isEmpty()) {
            return false;
        }
        Field last = path.get(path.size() - 1);
        Class<?> holder = last.getDeclaringClass();
        return OuterReferenceCleaner.isOuter(last)
                || (holder.isHidden() && hostOf(holder).equals(last.getType().getName()));
    }

    private static String castTo(Class<?> face) {
        String parameters =
                Stream.of(face.getTypeParameters()).map(TypeVariable::getName).collect(Collectors.joining(", "));
        return "(" + face.getSimpleName() + (parameters.isEmpty() ? "" : "<" + parameters + ">") + " & Serializable) "
                + (face == Comparator.class ? "(a, b) -> ..." : "... -> ..., with " + face.getName());
    }

    private static String hostOf(Class<?> lambda) {
        return lambda.getName().replaceFirst("\\$\\$Lambda.*", "");
    }

    /** Lambdas' captures and the fields of the engine's classes mean nothing to a user. */
    private static boolean isUsers(Field field) {
        Class<?> owner = field.getDeclaringClass();
        return !owner.isHidden() && !ENGINE.matcher(owner.getName()).lookingAt();
    }

    private static String nameOf(Field field) {
        String owner = field.getDeclaringClass().getName();
        return owner.substring(owner.lastIndexOf('.') + 1) + "." + field.getName();
    }
}
