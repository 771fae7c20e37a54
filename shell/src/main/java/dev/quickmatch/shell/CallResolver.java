package dev.quickmatch.shell;

import dev.quickmatch.shell.ClassOutline.Call;
import java.io.Externalizable;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Which of the shell's methods a call may lead to. Safe for any thread. */
final class CallResolver {
    private static final String INITIALISER = "<clinit>()V";

    /** What the engine may call on any record, though no function does. */
    private static final Set<String> CALLED_ON_RECORDS = Set.of(
            "toString()Ljava/lang/String;",
            "hashCode()I",
            "equals(Ljava/lang/Object;)Z",
            "compareTo(Ljava/lang/Object;)I",
            "writeObject(Ljava/io/ObjectOutputStream;)V",
            "readObject(Ljava/io/ObjectInputStream;)V",
            "writeReplace()Ljava/lang/Object;",
            "readResolve()Ljava/lang/Object;",
            "writeExternal(Ljava/io/ObjectOutput;)V",
            "readExternal(Ljava/io/ObjectInput;)V",
            "write(Ljava/io/DataOutput;)V",
            "readFields(Ljava/io/DataInput;)V");

    private final Map<String, ClassOutline> outlines = new ConcurrentHashMap<>();
    private final ClassLoader loader;

    CallResolver(ClassLoader loader) {
        this.loader = loader;
    }

    void add(ClassOutline outline) {
        outlines.put(outline.name(), outline);
    }

    /** What the method refers to, as the owner declares or inherits it. Nothing, if a library's class declares it. */
    List<ClassOutline.Reference> bodyOf(String owner, String method) {
        ClassOutline outline = outlines.get(owner);
        if (outline == null) {
            return List.of();
        }
        List<ClassOutline.Reference> own = outline.methods().get(method);
        return own != null
                ? own
                : outline.supertypes().stream()
                        .flatMap(supertype -> bodyOf(supertype, method).stream())
                        .toList();
    }

    /** The same call on each subtype of its owner. */
    List<Call> overridesOf(Call call) {
        return outlines.keySet().stream()
                .filter(name -> ancestryOf(name).anyMatch(call.owner()::equals))
                .map(name -> new Call(name, call.method(), false))
                .toList();
    }

    /** The initialisers that run before the class is used. */
    List<Call> initialisersOf(String className) {
        return ancestryOf(className)
                .filter(WrapperNames::isShellClass)
                .map(name -> new Call(name, INITIALISER, false))
                .toList();
    }

    /** What a library may call on an instance, because it overrides a method that the library knows. */
    List<Call> callbacksOf(String className) {
        Set<String> known = new HashSet<>();
        ancestryOf(className)
                .filter(name -> !WrapperNames.isShellClass(name))
                .forEach(name -> addMethods(load(name), known));
        return ancestryOf(className)
                .map(outlines::get)
                .flatMap(Stream::ofNullable)
                .flatMap(outline -> outline.methods().keySet().stream())
                .filter(method -> known.contains(method.substring(0, method.indexOf('('))))
                .filter(method -> !CALLED_ON_RECORDS.contains(method))
                .map(method -> new Call(className, method, false))
                .toList();
    }

    /** What the engine would run to compare, print or copy records of any of the shell's classes. */
    List<Call> callsOnRecords() {
        List<Call> calls = new ArrayList<>();
        outlines.forEach((name, outline) -> outline.methods().forEach((method, body) -> {
            if (!body.isEmpty()
                    && !WrapperNames.isWrapper(name)
                    && (CALLED_ON_RECORDS.contains(method) || (method.startsWith("<") && runsToDecode(name, method)))) {
                calls.add(new Call(name, method, false));
            }
        }));
        return calls;
    }

    /** Whether decoding a record of the class runs this initialiser or constructor. */
    private boolean runsToDecode(String className, String method) {
        try {
            Class<?> type = load(className);
            if (type.isRecord()) {
                return true;
            }
            boolean holdsData = Stream.of(type.getDeclaredFields())
                    .anyMatch(field -> !Modifier.isStatic(field.getModifiers()) && !field.isSynthetic());
            if (method.equals(INITIALISER)) {
                return holdsData || type.isEnum();
            }
            return holdsData
                    && !type.isAnonymousClass()
                    && method.equals("<init>()V")
                    && (!Serializable.class.isAssignableFrom(type) || Externalizable.class.isAssignableFrom(type));
        } catch (LinkageError e) {
            // JShell leaves classes behind from compilations that it gave up. They have no instances.
            return false;
        }
    }

    /** The class, its supertypes in the shell, and those that they name in libraries. */
    private Stream<String> ancestryOf(String className) {
        ClassOutline outline = outlines.get(className);
        return Stream.concat(
                Stream.of(className),
                outline == null ? Stream.empty() : outline.supertypes().stream().flatMap(this::ancestryOf));
    }

    private static void addMethods(Class<?> type, Set<String> names) {
        for (Method method : type.getDeclaredMethods()) {
            if ((method.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC)) == 0) {
                names.add(method.getName());
            }
        }
        Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                .forEach(supertype -> addMethods(supertype, names));
    }

    private Class<?> load(String className) {
        try {
            return Class.forName(WrapperNames.binary(className), false, loader);
        } catch (ClassNotFoundException e) {
            throw new LinkageError(className + " is missing", e);
        }
    }
}
