package dev.quickmatch.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.quickmatch.config.UsageException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The format of an event log: lines of JSON in UTF-8. A crash may cut the last one short.
 *
 * <pre>
 * {"format":"quickmatch-events","version":1}
 * {"JobEnded":{"time":1767225600000,"id":0}}      an {@link Event} under its name, without its nulls
 * </pre>
 */
public final class EventLog {
    private static final String FORMAT = "quickmatch-events";
    private static final int VERSION = 1;

    static final String HEADER = "{\"format\":\"" + FORMAT + "\",\"version\":" + VERSION + "}";

    private static final ObjectMapper JSON = JsonMapper.builder()
            .defaultPropertyInclusion(
                    JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .build();
    private static final Map<String, Class<?>> TYPES = Arrays.stream(Event.class.getPermittedSubclasses())
            .collect(Collectors.toMap(Class::getSimpleName, type -> type));

    private EventLog() {}

    static byte[] line(Event event) throws IOException {
        return JSON.writeValueAsBytes(Map.of(event.getClass().getSimpleName(), event));
    }

    /**
     * Skips each damaged line, and says so, unless it is the last. Throws {@link UsageException} if it is no event log.
     */
    public static void read(InputStream in, String name, Consumer<Event> events, Consumer<String> warnings)
            throws IOException {
        BufferedReader lines = new BufferedReader(new InputStreamReader(in, UTF_8));
        checkHeader(Objects.requireNonNullElse(lines.readLine(), ""), name);
        String line = lines.readLine();
        for (long number = 2; line != null; number++) {
            String next = lines.readLine();
            try {
                for (Map.Entry<String, JsonNode> entry : JSON.readTree(line).properties()) {
                    Class<?> type = TYPES.get(entry.getKey());
                    if (type != null) {
                        events.accept((Event) JSON.treeToValue(entry.getValue(), type));
                    }
                }
            } catch (JsonProcessingException | NullPointerException | IndexOutOfBoundsException e) {
                if (next != null) {
                    warnings.accept("Line " + number + " of " + name + " is damaged, and was skipped.");
                }
            }
            line = next;
        }
    }

    /** Reads only the first two lines. Throws {@link UsageException} unless they begin an event log. */
    public static Event.ApplicationStarted readStart(InputStream in, String name) throws IOException {
        BufferedReader lines = new BufferedReader(new InputStreamReader(in, UTF_8));
        checkHeader(Objects.requireNonNullElse(lines.readLine(), ""), name);
        return parse(lines.readLine(), Event.ApplicationStarted.class)
                .filter(start -> Stream.of(start.id(), start.name(), start.user(), start.settings())
                        .allMatch(Objects::nonNull))
                .orElseThrow(() -> new UsageException(name + " is damaged where its application begins."));
    }

    /** Takes the last bytes of a log. An application's end is its last event, but for a few stragglers. */
    public static Optional<Event.ApplicationEnded> endIn(byte[] tail) {
        return new String(tail, UTF_8)
                .lines()
                .filter(line -> line.contains(Event.ApplicationEnded.class.getSimpleName()))
                .flatMap(line -> parse(line, Event.ApplicationEnded.class).stream())
                .findFirst();
    }

    private static <T extends Event> Optional<T> parse(@Nullable String line, Class<T> type) {
        try {
            JsonNode event = line == null ? null : JSON.readTree(line).get(type.getSimpleName());
            return event == null ? Optional.empty() : Optional.ofNullable(JSON.treeToValue(event, type));
        } catch (JsonProcessingException e) {
            return Optional.empty();
        }
    }

    private static void checkHeader(String line, String name) {
        JsonNode header;
        try {
            header = JSON.readTree(line.replace("\uFEFF", ""));
        } catch (JsonProcessingException e) {
            header = JSON.missingNode();
        }
        if (!header.path("format").asText().equals(FORMAT)) {
            throw new UsageException(
                    name + " is not an event log of Quickmatch" + (header.has("Event") ? ", but one of Spark." : "."));
        } else if (header.path("version").asInt() > VERSION) {
            throw new UsageException(name + " has format version " + header.path("version")
                    + ", but this Quickmatch reads only version " + VERSION + ". Read it with a later release.");
        }
    }
}
