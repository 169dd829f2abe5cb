// Runs `tsc --checkJs` on the files that tsconfig.json includes. tsc itself would also report on
// the excluded files that these import; here those only lend their JSDoc types.
import ts from "typescript";

/** @type {ts.FormatDiagnosticsHost} */
const host = {
  getCanonicalFileName: (name) => name,
  getCurrentDirectory: ts.sys.getCurrentDirectory,
  getNewLine: () => ts.sys.newLine,
};

const settings = ts.readJsonConfigFile("tsconfig.json", ts.sys.readFile);
const project = ts.parseJsonSourceFileConfigFileContent(
  settings,
  ts.sys,
  host.getCurrentDirectory(),
);
const program = ts.createProgram(project.fileNames, project.options);
const errors = ts.sortAndDeduplicateDiagnostics([
  ...ts.getConfigFileParsingDiagnostics(project),
  ...project.fileNames.flatMap((name) =>
    ts.getPreEmitDiagnostics(program, program.getSourceFile(name)),
  ),
]);

ts.sys.write(ts.formatDiagnostics(errors, host));
ts.sys.exit(errors.length ? 1 : 0);
