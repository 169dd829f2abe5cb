// Where Dash hands over: it renders the layout, and its one clientside callback starts the modules.
{
  const main = new URL("js/main.mjs", document.currentScript.src).href;

  window.infodyn = {
    Input: ({ attributes }) => window.React.createElement("input", attributes),
  };

  window.dash_clientside = {
    ...window.dash_clientside,
    infodyn: {
      async start(pageData) {
        window.infodynPageData = pageData;
        while (!document.getElementById("page")) await new Promise(setTimeout);
        // Dash would keep a failure to itself; this way the start-up message hears of it.
        await import(main).catch((error) => reportError(error));
      },
    },
  };
}
