// Runs the modules that bundles.py has packed, and fetches the scripts that are needed later.
{
  /** @type {Map<string, () => object>} */
  const definitions = new Map();
  /** @type {Map<string, object>} */
  const exported = new Map();
  /** @type {Map<string, Promise<void>>} */
  const arrivals = new Map();

  /** @type {(address: string) => Promise<void>} */
  const fetchScript = (address) =>
    new Promise((resolve, reject) => {
      const script = document.createElement("script");
      script.src = address;
      script.onload = () => resolve();
      script.onerror = () => {
        script.remove();
        reject(new Error(`${address} did not arrive.`));
      };
      document.body.append(script);
    });

  /** @type {() => Promise<void>} */
  const restOfDocument = () =>
    new Promise((resolve) => {
      if (document.readyState !== "loading") resolve();
      else document.addEventListener("DOMContentLoaded", () => resolve());
    });

  window.infodynLoader = {
    addresses: {},

    define(name, definition) {
      definitions.set(name, definition);
    },

    require(name) {
      const definition = definitions.get(name);
      if (!definition) throw new Error(`The module ${name} is missing.`);
      const module = exported.get(name) ?? definition();
      exported.set(name, module);
      return module;
    },

    async load(name) {
      if (!definitions.has(name)) await this.script(name);
      return this.require(name);
    },

    script(name) {
      const address = this.addresses[name];
      // In the single file a script has no address, and stands further down.
      const arrival = arrivals.get(name) ?? (address ? fetchScript(address) : restOfDocument());
      arrivals.set(name, arrival);
      // Forgetting a failure lets the next call try again.
      arrival.catch(() => arrivals.delete(name));
      return arrival;
    },
  };
}
