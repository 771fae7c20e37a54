package dev.quickmatch.codec;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Collections that only show another, such as a sublist or a key set. A program knows them by their interface alone.
 */
final class CollectionViews {
    private CollectionViews() {}

    /** Whether the class is a library's view, whose fields would bring the whole underlying collection along. */
    static boolean isKnown(Class<?> type) {
        return CollectionForm.covers(type)
                && (JdkClasses.isJdkClass(type) || type.getName().contains("com.google.common.collect."))
                && Constructors.withoutParameters(type) == null;
    }

    /** Whether the class is an anonymous or inner collection, which may well be a view. */
    static boolean isLikely(Class<?> type) {
        return CollectionForm.covers(type)
                && (type.isAnonymousClass() || (type.isMemberClass() && !Modifier.isStatic(type.getModifiers())));
    }

    /**
     * An ordinary collection of the same elements, or the view itself if the copy would take two of its elements for
     * equal.
     */
    static Object copyOf(Object view) {
        if (view instanceof Map<?, ?> map) {
            Map<?, ?> copy = map instanceof SortedMap<?, ?> sorted ? new TreeMap<>(sorted) : new LinkedHashMap<>(map);
            return copy.size() == map.size() ? copy : view;
        } else if (view instanceof Set<?> set) {
            Set<?> copy = set instanceof SortedSet<?> sorted ? new TreeSet<>(sorted) : new LinkedHashSet<>(set);
            return copy.size() == set.size() ? copy : view;
        }
        return new ArrayList<>((Collection<?>) view);
    }
}
