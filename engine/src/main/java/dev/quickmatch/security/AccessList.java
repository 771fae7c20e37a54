package dev.quickmatch.security;

import dev.quickmatch.config.SecurityKeys;
import dev.quickmatch.config.Setting;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.security.authorize.AccessControlList;

/** Who, beside its owner and the cluster's administrators, may do something to an application. */
public record AccessList(List<String> users, List<String> groups) {
    private static final String ALL = "*";

    public static AccessList toView(Settings settings) {
        return withAdmins(SecurityKeys.VIEW_USERS, SecurityKeys.VIEW_GROUPS, settings);
    }

    public static AccessList toModify(Settings settings) {
        return withAdmins(SecurityKeys.MODIFY_USERS, SecurityKeys.MODIFY_GROUPS, settings);
    }

    private static AccessList withAdmins(Setting<List<String>> users, Setting<List<String>> groups, Settings settings) {
        return new AccessList(
                names(settings, users, SecurityKeys.ADMIN_USERS), names(settings, groups, SecurityKeys.ADMIN_GROUPS));
    }

    private static List<String> names(Settings settings, Setting<List<String>> own, Setting<List<String>> admins) {
        return Stream.of(own, admins)
                .flatMap(key -> settings.get(key).stream())
                .distinct()
                .toList();
    }

    /** Groups are looked up as Hadoop is configured to. */
    public boolean admits(String user) {
        return !user.isEmpty()
                && new AccessControlList(toHadoop()).isUserAllowed(UserGroupInformation.createRemoteUser(user));
    }

    /** As Hadoop writes it: the users, a space, and the groups. */
    public String toHadoop() {
        if (users.contains(ALL) || groups.contains(ALL)) {
            return ALL;
        }
        for (String user : users) {
            if (user.contains(" ")) {
                throw new UsageException("An access list names the user \"" + user + "\". Separate users with commas.");
            }
        }
        return String.join(",", users) + " " + String.join(",", groups);
    }
}
