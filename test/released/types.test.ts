import { resolve } from 'node:path';
import { SyntaxKind } from 'typescript/ast';
import { API, SymbolFlags } from 'typescript/sync';
import { afterAll, expect, test } from 'vitest';

const TYPES = resolve('dist/types');
const isOurs = (file) => resolve(file).toLowerCase().startsWith(TYPES.toLowerCase());

/** The package's types that a declaration names. One that it only extends, or is another name for, is a base. */
function typesNamedIn(checker, node, found = []) {
  if (node.kind === SyntaxKind.TypeReference) {
    const isBase = [SyntaxKind.HeritageClause, SyntaxKind.TypeAliasDeclaration].includes(node.parent.kind);
    const symbol = resolved(checker, checker.getSymbolAtLocation(node.typeName));
    if (isOurs(symbol.declarations[0].path) && !(symbol.flags & SymbolFlags.TypeParameter))
      found.push({ symbol, isBase });
  }
  node.forEachChild((child) => void typesNamedIn(checker, child, found));
  return found;
}

const resolved = (checker, symbol) =>
  symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

const INDEX = resolve(TYPES, 'index.d.ts');
const api = new API({ cwd: TYPES });
const program = api.createProgram([INDEX], { types: [] });
afterAll(() => api.close());

test("the package's types need none of Node's, which a user may not have", () => {
  const ours = program.getSourceFileNames().filter(isOurs);
  expect(ours.length).toBeGreaterThan(20);
  const faults = ours.flatMap((file) => program.getSemanticDiagnostics(file));
  expect(faults.map(({ fileName, text }) => `${fileName}: ${text}`)).toEqual([]);
});

test('every type that a public signature names is exported', () => {
  const { checker } = program.getProject();
  const exported = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(INDEX)))
    .map((symbol) => resolved(checker, symbol));

  const [reached, missing] = [new Set(exported), new Set()];
  for (const user of reached) {
    for (const { symbol, isBase } of user.declarations.flatMap((handle) =>
      typesNamedIn(checker, handle.resolve()),
    )) {
      reached.add(symbol);
      if (!isBase && !exported.includes(symbol)) missing.add(`${symbol.name}, in ${user.name}`);
    }
  }
  expect(reached.size).toBeGreaterThan(exported.length);
  expect([...missing]).toEqual([]);
});
