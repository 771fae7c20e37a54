package dev.quickmatch.it;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium, which can resolve no name but the loopback's. */
final class Browser implements AutoCloseable {
    private final ChromeDriver driver;

    Browser(Path profile) throws Exception {
        // .ci/run installs the browser beside the build, and creates this file when it is done.
        String installed = System.getProperty("browser.installed");
        Await.until("the browser is installed", () -> installed == null || Files.exists(Path.of(installed)));
        Optional<Path> chromium =
                onPath("chromium").or(() -> onPath("chromium-browser")).or(() -> onPath("google-chrome"));
        Optional<Path> chromedriver = onPath("chromedriver");
        assumeTrue(chromium.isPresent() && chromedriver.isPresent(), "needs chromium and chromedriver on PATH");
        ChromeOptions options = new ChromeOptions()
                .setBinary(chromium.get().toFile())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--no-proxy-server",
                        "--window-size=1280,900",
                        "--user-data-dir=" + profile,
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.*");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability(ChromeOptions.LOGGING_PREFS, Map.of(LogType.BROWSER, "SEVERE"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(chromedriver.get().toFile())
                        .build(),
                options);
    }

    private static Optional<Path> onPath(String program) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder, program))
                .filter(Files::isExecutable)
                .findFirst();
    }

    void open(String url) {
        driver.get(url);
    }

    void reload() {
        driver.navigate().refresh();
    }

    void resize(int width) {
        driver.manage().window().setSize(new Dimension(width, 900));
    }

    void restMouseOn(String selector) {
        new Actions(driver)
                .moveToElement(driver.findElement(By.cssSelector(selector)))
                .perform();
    }

    void type(String selector, CharSequence... keys) {
        driver.findElement(By.cssSelector(selector)).sendKeys(keys);
    }

    void confirm() {
        driver.switchTo().alert().accept();
    }

    /** Finds and clicks in one step, since the page may be redrawn at any time. */
    void click(String selector, String text) throws Exception {
        Await.until(
                "there is a " + selector + " with " + text, () -> (Boolean) driver.executeScript("""
                const found = [...document.querySelectorAll(arguments[0])].find(each => each.textContent.includes(arguments[1]));
                found?.dispatchEvent(new MouseEvent('click', {bubbles: true, cancelable: true}));
                return found !== undefined;""", selector, text));
    }

    void awaitText(String selector, String... parts) throws Exception {
        try {
            Await.until(
                    selector + " shows " + List.of(parts),
                    () -> Stream.of(parts).allMatch(text(selector)::contains));
        } catch (AssertionError e) {
            throw new AssertionError(e.getMessage() + "\n" + text("body") + "\n" + errors(), e);
        }
    }

    String text(String selector) {
        return (String) run(
                "return [...document.querySelectorAll(arguments[0])].map(each => each.textContent).join('\\n')",
                selector);
    }

    Object run(String script, Object... arguments) {
        return driver.executeScript(script, arguments);
    }

    /** Since the last call: exceptions, failed requests, and whatever the page's policy has blocked. */
    List<String> errors() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }
}
