package jobs;

import org.apache.hadoop.security.UserGroupInformation;

/** {@link CountWords}, after a login of the program's own, which has none of the container's tokens. */
public final class LogInAndCountWords {
    private LogInAndCountWords() {}

    public static void main(String[] args) {
        UserGroupInformation.setLoginUser(UserGroupInformation.createRemoteUser(System.getenv("HADOOP_USER_NAME")));
        CountWords.main(args);
    }
}
