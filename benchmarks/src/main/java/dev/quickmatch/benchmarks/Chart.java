package dev.quickmatch.benchmarks;

import java.util.List;
import java.util.Locale;

/** Quickmatch's ratios to Spark as bars on a logarithmic scale, in SVG. A loss points to the left. */
final class Chart {
    private static final int ROW = 20;
    private static final int WIDTH = 720;
    private static final int X_OF_ONE = 170;
    private static final int X_PER_TENFOLD = 240;

    private Chart() {}

    static String of(List<Comparison> comparisons) {
        int bottom = ROW * (comparisons.size() + 2);
        StringBuilder svg = new StringBuilder(format(
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' width='%1$d' font-family='sans-serif' font-size='12'>",
                WIDTH, bottom + 2 * ROW));
        svg.append(format("<rect width='100%%' height='100%%' fill='white'/>"));
        svg.append(format("<text x='%d' y='%d' font-weight='bold'>Times as fast as Spark</text>", X_OF_ONE, ROW + 4));
        for (int tick : List.of(1, 2, 5, 10, 20, 50, 100)) {
            svg.append(format(
                    "<path d='M%d %dV%d' stroke='%s'/>", x(tick), 2 * ROW - 4, bottom, tick == 1 ? "#555" : "#ddd"));
            svg.append(format("<text x='%d' y='%d' text-anchor='middle'>%d</text>", x(tick), bottom + ROW, tick));
        }
        for (int row = 0; row < comparisons.size(); row++) {
            Comparison each = comparisons.get(row);
            int y = ROW * (row + 2);
            svg.append(format("<text x='10' y='%d'>%s</text>", y + 12, each.workload()));
            each.speedUp(Engine.QUICKMATCH)
                    .ifPresent(ratio -> svg.append(format(
                                    "<path d='M%d %dH%d' stroke='%s' stroke-width='14'/>",
                                    X_OF_ONE, y + 8, x(ratio), ratio < 1 ? "#c0392b" : "#2b6cb0"))
                            .append(format(
                                    "<text x='%d' y='%d'>%.1f</text>",
                                    Math.max(X_OF_ONE, x(ratio)) + 6, y + 12, ratio)));
        }
        return svg + "</svg>\n";
    }

    private static long x(double ratio) {
        return X_OF_ONE + Math.round(X_PER_TENFOLD * Math.log10(ratio));
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is Error Prone's own, and no dependency.
    private static String format(String element, Object... values) {
        return String.format(Locale.ROOT, element, values) + "\n";
    }
}
