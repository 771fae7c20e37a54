package dev.quickmatch.it;

import java.lang.annotation.Annotation;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A method, constructor or field, as the linker sees it. */
record Member(boolean isStatic, String name, String descriptor) {
    private static final List<String> OUT_OF_JAVAS_REACH = List.of(
            "Lscala/reflect/", "Lscala/Function", "Lscala/collection/", "Lscala/math/", "Lorg/apache/spark/resource/");

    /** The public ones, with bridges and what is inherited. */
    static List<Member> allOf(Class<?> type) {
        List<Member> members = new ArrayList<>(constructorsOf(type));
        Stream.of(type.getMethods()).map(Member::of).forEach(members::add);
        for (Field field : type.getFields()) {
            String descriptor = field.getType().descriptorString();
            members.add(new Member(Modifier.isStatic(field.getModifiers()), field.getName(), descriptor));
        }
        return members;
    }

    /** The public constructors and methods that the type itself declares, and that source code can name. */
    static List<Member> declaredBy(Class<?> type) {
        List<Member> members = new ArrayList<>(constructorsOf(type));
        Stream.of(type.getDeclaredMethods())
                .filter(method -> Modifier.isPublic(method.getModifiers()) && !method.isBridge())
                .map(Member::of)
                .forEach(members::add);
        return members;
    }

    static List<Member> annotatedIn(Class<?> type, Class<? extends Annotation> annotation) {
        return Stream.of(type.getMethods())
                .filter(method -> method.isAnnotationPresent(annotation))
                .map(Member::of)
                .toList();
    }

    /** False for what Scala's compiler made, and for what takes Scala's machinery or a resource profile. */
    boolean isForJava() {
        return !name.contains("$") && OUT_OF_JAVAS_REACH.stream().noneMatch(descriptor::contains);
    }

    @Override
    public String toString() {
        return (isStatic ? "static " : "") + name + " " + descriptor;
    }

    private static Member of(Method method) {
        return new Member(
                Modifier.isStatic(method.getModifiers()),
                method.getName(),
                descriptor(method.getReturnType(), method.getParameterTypes()));
    }

    private static List<Member> constructorsOf(Class<?> type) {
        return Stream.of(type.getConstructors())
                .map(constructor ->
                        new Member(false, "<init>", descriptor(void.class, constructor.getParameterTypes())))
                .toList();
    }

    private static String descriptor(Class<?> result, Class<?>[] parameters) {
        return MethodType.methodType(result, parameters).descriptorString();
    }
}
