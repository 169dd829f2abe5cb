/** What loader.js offers. A module's name is its path in assets/js. */
declare var infodynLoader: {
  /** Where the later scripts are: "plotly", and one for each module that `import()` names. */
  addresses: Record<string, string>;
  define(name: string, definition: () => object): void;
  /** Run a module that has arrived, unless it has run already, and return its exports. */
  require(name: string): object;
  /** Do as `require`, after fetching the module's script if need be. */
  load(name: string): Promise<object>;
  /** Fetch and run a later script, once. */
  script(name: string): Promise<void>;
};
