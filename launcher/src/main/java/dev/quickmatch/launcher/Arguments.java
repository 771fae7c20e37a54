package dev.quickmatch.launcher;

import dev.quickmatch.config.Spelling;
import dev.quickmatch.config.UsageException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;

/**
 * A command line, taken apart but not yet interpreted.
 *
 * @param flags the last value of each flag that was given; empty text for a flag that takes none
 * @param conf the entries of {@code --conf}
 * @param operands the first word that is not a flag, and all that follows it, untouched
 */
record Arguments(Map<Flag, String> flags, Map<String, String> conf, List<String> operands) {

    /** Throws {@link UsageException} for an unknown flag or a missing value. */
    static Arguments parse(List<String> words) {
        Options options = new Options();
        for (Flag flag : Flag.values()) {
            options.addOption(flag.option());
        }

        // commons-cli takes a separate value that looks like a flag, such as -verbose:gc, for a flag. So it gets
        // each flag joined to its value, and nothing of the application's.
        List<String> joined = new ArrayList<>();
        int next = 0;
        while (next < words.size() && words.get(next).startsWith("-")) {
            String word = words.get(next++);
            String name = word.contains("=") ? word.substring(0, word.indexOf('=')) : word;
            Option option = options.getOption(name);
            if (option == null) {
                throw unknown(name);
            }
            String flag = "--" + option.getLongOpt();
            String attached = word.substring(name.length());
            if (!option.hasArg() && !attached.isEmpty()) {
                throw new UsageException(flag + " takes no value.");
            }
            if (option.hasArg() && attached.isEmpty()) {
                if (next == words.size() || isLongFlag(words.get(next), options)) {
                    throw new UsageException(flag + " needs a value. " + option.getDescription());
                }
                attached = "=" + words.get(next++);
            }
            joined.add(flag + attached);
        }
        return of(commandLine(options, joined), words.subList(next, words.size()));
    }

    boolean has(Flag flag) {
        return flags.containsKey(flag);
    }

    Optional<String> value(Flag flag) {
        return Optional.ofNullable(flags.get(flag));
    }

    private static Arguments of(CommandLine line, List<String> operands) {
        Map<Flag, String> flags = new EnumMap<>(Flag.class);
        Map<String, String> conf = new LinkedHashMap<>();
        for (Flag flag : Flag.values()) {
            for (Option given : line.getOptions()) {
                if (!given.getLongOpt().equals(flag.longName())) {
                    continue;
                }
                String value = given.getValue("");
                int equals = value.indexOf('=');
                if (flag != Flag.CONF) {
                    flags.put(flag, value);
                } else if (equals > 0) {
                    conf.put(value.substring(0, equals), value.substring(equals + 1));
                } else {
                    throw new UsageException("Invalid value \"" + value + "\" for --conf: expected KEY=VALUE.");
                }
            }
        }
        return new Arguments(flags, conf, List.copyOf(operands));
    }

    private static CommandLine commandLine(Options options, List<String> words) {
        try {
            return DefaultParser.builder()
                    .setAllowPartialMatching(false)
                    .setStripLeadingAndTrailingQuotes(false)
                    .get()
                    .parse(options, words.toArray(new String[0]));
        } catch (ParseException e) {
            throw new UsageException(e.getMessage() + ".", e);
        }
    }

    private static boolean isLongFlag(String word, Options options) {
        return word.startsWith("--") && options.hasLongOption(word);
    }

    private static UsageException unknown(String name) {
        UnsupportedOptions.refuseFlag(name);
        List<String> known = Arrays.stream(Flag.values()).map(Flag::toString).toList();
        return new UsageException("Unknown option " + name + ". "
                + Spelling.likelyMeant(name, known)
                        .map(meant -> "Did you mean " + meant + "?")
                        .orElse("--help lists the options."));
    }
}
