package jobs;

import org.apache.spark.SparkConf;

/** Writes to both of its logs and throws, careless of the setting {@code spark.test.password}. */
public final class FailAloud {
    private FailAloud() {}

    public static void main(String[] args) {
        String password = new SparkConf().get("spark.test.password");
        System.out.println("about to log in");
        System.err.println("trying " + password);
        throw new IllegalStateException("no database", new SecurityException(password + " was refused"));
    }
}
