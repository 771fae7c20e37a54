package dev.quickmatch.yarn.am;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.ui.UiProxy;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.junit.jupiter.api.Test;

class WebProxyTest {
    private static UiProxy proxy(Map<String, String> keys) {
        Configuration configuration = new YarnConfiguration();
        keys.forEach((key, value) -> configuration.set("yarn." + key, value));
        return WebProxy.of(configuration, "application_1_0001", "driver", "driver", url -> {});
    }

    @Test
    void aProxyOfItsOwnComesFirst() {
        assertThat(proxy(Map.of("web-proxy.address", "proxy.example:9099", "resourcemanager.hostname", "rm.example"))
                        .url())
                .isEqualTo("http://proxy.example:9099/proxy/application_1_0001/");
    }

    @Test
    void aPageThatListensEverywhereIsOnTheResourceManagersHost() {
        assertThat(proxy(Map.of("resourcemanager.address", "rm.example:8032", "http.policy", "HTTPS_ONLY"))
                        .url())
                .startsWith("https://rm.example:8090/");
    }

    @Test
    void eitherResourceManagerMayBeTheProxy() {
        UiProxy proxy = proxy(Map.of(
                "resourcemanager.ha.enabled",
                "true",
                "resourcemanager.ha.rm-ids",
                "a,b",
                "resourcemanager.hostname.a",
                "one.example",
                "resourcemanager.webapp.address.b",
                "two.example:80"));

        assertThat(proxy.proxyHosts()).containsExactly("one.example", "two.example");
    }
}
