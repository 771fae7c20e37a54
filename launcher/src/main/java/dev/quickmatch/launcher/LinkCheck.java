package dev.quickmatch.launcher;

import dev.quickmatch.executor.UserClassLoader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** Follows a job's class files from its main class, without loading any, and notes the links that would fail. */
final class LinkCheck {
    private static final String SPARK = "org/apache/spark/";

    /** For each class or member that is missing, the classes that use it. */
    final SortedMap<String, SortedSet<String>> ofOwnCode = new TreeMap<>();

    /** The same for Spark's API in libraries, which may never reach it. Their other links are often optional. */
    final SortedMap<String, SortedSet<String>> ofLibraries = new TreeMap<>();

    /** The texts in the job's own code. */
    final Set<String> texts = new TreeSet<>();

    private final UserClassLoader loader;
    private final String ownPrefix;
    private final Map<String, Optional<ClassLinks>> read = new HashMap<>();

    /** The job's own code is what shares the first two names of its main class's package, as {@code com.example}. */
    LinkCheck(UserClassLoader loader, String mainClass, Collection<String> otherRoots) {
        this.loader = loader;
        String main = mainClass.replace('.', '/');
        ownPrefix = main.replaceFirst("^((?:[^/]+/){0,2}).*", "$1");
        Deque<String> pending = new ArrayDeque<>();
        pending.add(main);
        otherRoots.forEach(root -> pending.add(root.replace('.', '/')));
        Set<String> seen = new HashSet<>(pending);
        while (!pending.isEmpty()) {
            String name = pending.remove();
            if (loader.isInJars(name.replace('/', '.'))) {
                ClassLinks links = links(name).orElseThrow();
                check(name, links);
                links.classes.stream().filter(seen::add).forEach(pending::add);
            }
        }
    }

    private void check(String user, ClassLinks links) {
        boolean own = ownPrefix.isEmpty() ? !user.contains("/") : user.startsWith(ownPrefix);
        if (own) {
            texts.addAll(links.texts);
        }
        for (String used : links.classes) {
            if ((own || used.startsWith(SPARK)) && links(used).isEmpty()) {
                note(own, used.replace('/', '.'), user);
            }
        }
        for (ClassLinks.Member member : links.members) {
            if ((own || member.owner().startsWith(SPARK)) && !mayHave(member.owner(), member)) {
                note(own, member.describe(), user);
            }
        }
    }

    /** A missing class is reported by itself, and not for each of its members. Method handles take any descriptor. */
    private boolean mayHave(String owner, ClassLinks.Member member) {
        ClassLinks links = links(owner).orElse(null);
        return links == null
                || owner.startsWith("java/lang/invoke/")
                || links.declared.contains(member.name() + member.descriptor())
                || (!member.name().equals("<init>")
                        && links.supertypes.stream().anyMatch(supertype -> mayHave(supertype, member)));
    }

    private void note(boolean own, String missing, String user) {
        (own ? ofOwnCode : ofLibraries)
                .computeIfAbsent(missing, absent -> new TreeSet<>())
                .add(user.replace('/', '.').replaceFirst("(?<=.)\\$.*", ""));
    }

    private Optional<ClassLinks> links(String name) {
        return read.computeIfAbsent(name, absent -> {
            String binary = name.replace('/', '.');
            URL file = loader.classFile(binary);
            if (file == null) {
                return Optional.empty();
            }
            try (InputStream in = file.openStream()) {
                return Optional.of(new ClassLinks(in.readAllBytes(), loader.isInJars(binary)));
            } catch (IOException e) {
                throw new UncheckedIOException("Cannot read " + file, e);
            }
        });
    }
}
