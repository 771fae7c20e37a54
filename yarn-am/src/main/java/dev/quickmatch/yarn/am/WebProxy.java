package dev.quickmatch.yarn.am;

import dev.quickmatch.ui.UiProxy;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.yarn.conf.HAUtil;
import org.apache.hadoop.yarn.conf.YarnConfiguration;

/** Finds YARN's web proxy: a daemon of its own if one is configured, and else a part of each ResourceManager. */
public final class WebProxy {
    private static final String ANY_ADDRESS = "0.0.0.0";

    private WebProxy() {}

    public static UiProxy of(
            Configuration configuration,
            String applicationId,
            String host,
            String bindHost,
            Consumer<String> announce) {
        List<InetSocketAddress> proxies = addresses(configuration);
        String scheme = YarnConfiguration.useHttps(configuration) ? "https://" : "http://";
        String url = scheme + proxies.get(0).getHostString() + ":"
                + proxies.get(0).getPort() + "/proxy/" + applicationId + "/";
        return new UiProxy(
                host,
                bindHost,
                proxies.stream().map(InetSocketAddress::getHostString).toList(),
                url,
                announce);
    }

    private static List<InetSocketAddress> addresses(Configuration configuration) {
        String own = configuration.getTrimmed(YarnConfiguration.PROXY_ADDRESS, "");
        if (!own.isEmpty()) {
            return List.of(NetUtils.createSocketAddr(
                    own, YarnConfiguration.DEFAULT_PROXY_PORT, YarnConfiguration.PROXY_ADDRESS, false, false));
        }
        List<String> suffixes = HAUtil.isHAEnabled(configuration)
                ? HAUtil.getRMHAIds(configuration).stream().map(id -> "." + id).toList()
                : List.of("");
        return suffixes.stream()
                .map(suffix -> ofResourceManager(configuration, suffix))
                .toList();
    }

    /** The page's address may be unset, or say only where to listen. The host is then found under another key. */
    private static InetSocketAddress ofResourceManager(Configuration configuration, String suffix) {
        boolean https = YarnConfiguration.useHttps(configuration);
        int defaultPort =
                https ? YarnConfiguration.DEFAULT_RM_WEBAPP_HTTPS_PORT : YarnConfiguration.DEFAULT_RM_WEBAPP_PORT;
        String pageKey = https ? YarnConfiguration.RM_WEBAPP_HTTPS_ADDRESS : YarnConfiguration.RM_WEBAPP_ADDRESS;
        List<InetSocketAddress> clues = Stream.of(pageKey, YarnConfiguration.RM_ADDRESS, YarnConfiguration.RM_HOSTNAME)
                .map(key -> NetUtils.createSocketAddr(
                        configuration.getTrimmed(key + suffix, ANY_ADDRESS), defaultPort, key + suffix, false, false))
                .toList();
        String host = clues.stream()
                .map(InetSocketAddress::getHostString)
                .filter(name -> !name.equals(ANY_ADDRESS))
                .findFirst()
                .orElse("localhost");
        return InetSocketAddress.createUnresolved(host, clues.get(0).getPort());
    }
}
