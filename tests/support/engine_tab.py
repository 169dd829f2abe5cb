"""Use the dashboard through WebDriver, with real clicks and keys."""

from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

# WebDriver cannot listen earlier. An error up to then keeps the start-up message on screen.
_COLLECT_ERRORS = """
window.errors = [];
addEventListener("error", (event) => errors.push(event.message));
addEventListener("unhandledrejection", (event) => errors.push(String(event.reason)));
addEventListener("securitypolicyviolation", (event) => errors.push(event.blockedURI));
console.error = (...parts) => errors.push(parts.join(" "));
"""
_PATIENCE_SECONDS = 120


class Tab:
    def __init__(self, browser, site, downloads):
        self.browser, self.site, self.downloads = browser, site, downloads

    def open(self, query=""):
        self.browser.get(self.site + query)
        self.run(_COLLECT_ERRORS)
        self.wait_for("#page.ready")
        self.until(lambda: not self.has("#startup-message"), "the start-up message to go")

    def run(self, script, *arguments):
        return self.browser.execute_script(script, *arguments)

    def until(self, condition, awaited):
        wait = WebDriverWait(self.browser, _PATIENCE_SECONDS, poll_frequency=0.05)
        return wait.until(lambda _: condition(), f"Waited for {awaited}.")

    def has(self, selector):
        return self.run("return document.querySelector(arguments[0]) !== null", selector)

    def wait_for(self, selector):
        self.until(lambda: self.has(selector), selector)
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def read(self, selector, expression):
        """Evaluate `expression` on the element, as `it`."""
        return self.run(f"const it = arguments[0]; return {expression}", self.wait_for(selector))

    def settle(self):
        self.run("return new Promise(done => requestAnimationFrame(() => setTimeout(done)))")

    def click(self, selector):
        self.wait_for(selector).click()
        self.settle()

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()
        self.settle()

    def drag(self, selector, start, end):
        """Drag between two fractions of the element's width."""
        element = self.wait_for(selector)
        width = self.read(selector, "it.offsetWidth")
        mouse = ActionChains(self.browser, duration=50)
        mouse.move_to_element_with_offset(element, width * (start - 0.5), 0).click_and_hold()
        for _ in range(4):
            mouse.move_by_offset(width * (end - start) / 4, 0)
        mouse.release().perform()
        self.settle()

    def number(self, selector):
        """Wait for a figure such as the headline, and return it in full."""
        return float(self.until(lambda: self.read(selector, "it.dataset.value"), selector))

    def downloaded(self, pattern):
        def content():
            # Firefox reserves the name with an empty file.
            return next((file.read_bytes() for file in self.downloads.glob(pattern)), None)

        return self.until(content, pattern)
