package jobs;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;

/** Uses the three parts of Jackson together, and prints whether its core is from a jar whose name has "own". */
public final class UseJackson {
    public record Named(@JsonProperty("renamed") int number) {}

    private UseJackson() {}

    public static void main(String[] args) throws JsonProcessingException {
        ObjectMapper json = new ObjectMapper();
        System.out.println(json.writeValueAsString(new Named(1)));
        try {
            System.out.println(json.readTree("{"));
        } catch (JsonProcessingException e) {
            String jar = e.getClass()
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .getPath();
            System.out.println("caught\n" + (jar.contains("/own-") ? "own" : "ours"));
        }
    }
}
