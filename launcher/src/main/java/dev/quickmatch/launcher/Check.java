package dev.quickmatch.launcher;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.SerialKeys;
import dev.quickmatch.config.SettingWarnings;
import dev.quickmatch.config.Settings;
import dev.quickmatch.executor.UserClassLoader;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;

/** {@code spark-submit --check}: says what a job needs that is missing, without running any of it. */
final class Check {
    private static final int USERS_SHOWN = 3;

    private record Remedy(String prefix, String text) {}

    /** The first that fits applies. */
    private static final List<Remedy> REMEDIES = List.of(
            new Remedy(
                    "org.apache.spark.sql.",
                    "Of Spark SQL there is only SparkSession, as a way to a context and to text files. Write this with RDDs."),
            new Remedy("org.apache.spark.streaming.", "There is no streaming. Run this part on Spark."),
            new Remedy(
                    "org.apache.spark.graphx.", "Add GraphX with --packages org.apache.spark:spark-graphx_2.13:4.3.0."),
            new Remedy(
                    "org.apache.spark.resource.",
                    "There are no resource profiles. Size the executors with --executor-memory and --executor-cores."),
            new Remedy(
                    "org.apache.spark.",
                    "Quickmatch lacks this part of Spark. docs/compatibility.md lists what it has."),
            new Remedy(
                    "com.esotericsoftware.",
                    "Kryo is version 5 here. Compile against that, or see docs/serialisation.md."),
            new Remedy(
                    "scala.", "Check the job's version of Scala, or add the Scala module with --jars or --packages."),
            new Remedy(
                    "",
                    "Add the library that has it, in the version that the job was built with, to --jars or --packages."));

    private Check() {}

    /** Returns the exit code: 1 if the job's own code needs something that is missing. */
    static int run(Settings settings, List<Path> jars, String mainClass, PrintStream out) throws IOException {
        List<String> named = new ArrayList<>(settings.get(SerialKeys.KRYO_REGISTRATORS));
        named.addAll(settings.get(Keys.EXTRA_LISTENERS));
        LinkCheck links;
        try (UserClassLoader loader =
                new UserClassLoader(jars, Check.class.getClassLoader(), settings.get(Keys.DRIVER_JARS_FIRST))) {
            named.add(mainClass);
            List<String> absent = named.stream()
                    .filter(name -> loader.classFile(name) == null)
                    .toList();
            absent.forEach(name -> out.println("The class " + name + " is in none of the job's jars."));
            if (!absent.isEmpty()) {
                return 1;
            }
            links = new LinkCheck(loader, mainClass, named);
        }
        print("The job's own code needs these, which are missing:", links.ofOwnCode, out);
        print(
                "Its libraries name these, which are missing. That matters only if the job reaches them:",
                links.ofLibraries,
                out);
        printSettings(settings, links, out);
        out.println(
                links.ofOwnCode.isEmpty()
                        ? "Everything that the job's own code links against is there. What it finds by reflection is not checked."
                        : "The job will fail where it first needs one of the " + links.ofOwnCode.size()
                                + " that its own code lacks.");
        return links.ofOwnCode.isEmpty() ? 0 : 1;
    }

    private static void print(String title, SortedMap<String, SortedSet<String>> missing, PrintStream out) {
        Map<Remedy, List<String>> lines = new LinkedHashMap<>();
        missing.forEach((name, users) -> lines.computeIfAbsent(remedyFor(name), absent -> new ArrayList<>())
                .add("  " + name + ", used by "
                        + String.join(", ", users.stream().limit(USERS_SHOWN).toList())
                        + (users.size() > USERS_SHOWN ? " and " + (users.size() - USERS_SHOWN) + " more" : "")));
        if (!lines.isEmpty()) {
            out.println(title);
            lines.forEach((remedy, all) -> out.println(String.join("\n", all) + "\n    -> " + remedy.text()));
            out.println();
        }
    }

    private static Remedy remedyFor(String name) {
        String bare = name.replaceFirst("^new ", "");
        return REMEDIES.stream()
                .filter(remedy -> bare.startsWith(remedy.prefix()))
                .findFirst()
                .orElseThrow();
    }

    /** A class file shows which keys the code names, but not the values that it gives them. */
    private static void printSettings(Settings settings, LinkCheck links, PrintStream out) {
        List<String> lines = new ArrayList<>(SettingWarnings.of(settings));
        for (String text : links.texts) {
            if (Keys.isSetting(text) && !settings.values().containsKey(text)) {
                SettingWarnings.consequenceOf(text)
                        .ifPresent(consequence -> lines.add("The code names " + text + ": " + consequence + "."));
            }
        }
        if (!lines.isEmpty()) {
            out.println("Settings that may not do what they say:");
            lines.forEach(line -> out.println("  " + line));
            out.println();
        }
    }
}
