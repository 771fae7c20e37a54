package dev.quickmatch.config;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * Jobs that share the slots with other such groups, under fair scheduling.
 *
 * @param minShare the slots that it gets before weights count
 * @param fair whether its own jobs share evenly; if not, the earlier goes first
 */
public record Pool(int weight, int minShare, boolean fair) {
    /** The local property that names a job's pool. */
    public static final String PROPERTY = "spark.scheduler.pool";

    public static final String DEFAULT_NAME = "default";
    public static final Pool UNCONFIGURED = new Pool(1, 0, true);

    /** The {@code pool} elements of an allocation file, by name. */
    public static Map<String, Pool> parse(InputStream xml) throws IOException {
        NodeList elements;
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            DocumentBuilder builder = factory.newDocumentBuilder();
            builder.setErrorHandler(new DefaultHandler());
            elements = builder.parse(xml).getElementsByTagName("pool");
        } catch (ParserConfigurationException | SAXException e) {
            throw new IOException(e.getMessage(), e);
        }
        Map<String, Pool> pools = new HashMap<>();
        for (int i = 0; i < elements.getLength(); i++) {
            Element pool = (Element) elements.item(i);
            String name = pool.getAttribute("name");
            try {
                pools.put(
                        name,
                        new Pool(
                                Values.positive(text(pool, "weight", "1")),
                                Values.integer(text(pool, "minShare", "0"), 0, Integer.MAX_VALUE),
                                isFair(text(pool, "schedulingMode", "FIFO"))));
            } catch (IllegalArgumentException e) {
                throw new IOException("in pool \"" + name + "\", " + e.getMessage(), e);
            }
        }
        return pools;
    }

    static boolean isFair(String mode) {
        return switch (mode.strip().toUpperCase(Locale.ROOT)) {
            case "FAIR" -> true;
            case "FIFO" -> false;
            default -> throw new IllegalArgumentException("expected FIFO or FAIR");
        };
    }

    private static String text(Element pool, String tag, String fallback) {
        NodeList found = pool.getElementsByTagName(tag);
        return found.getLength() == 0 ? fallback : found.item(0).getTextContent();
    }
}
