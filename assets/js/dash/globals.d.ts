// What Dash's renderer puts in the window, as far as the page uses it.
declare var dash_clientside: {
  set_props(idOrPath: string | unknown[], props: object): void;
  [namespace: string]: unknown;
};
declare var dash_component_api: {
  stringifyId(id: string | object): string;
  useDashContext(): { componentPath: unknown[] };
  getLayout(pathOrId: unknown[] | string): { props: Record<string, unknown> };
};
