import { resolve } from 'node:path';
import { SyntaxKind } from 'typescript/ast';
import { API, SymbolFlags } from 'typescript/sync';
import { expect, onTestFinished, test } from 'vitest';

const TYPES = resolve('dist/types');

/** The package's types that a declaration names. One that it only extends, or is another name for, is a base. */
function typesNamedIn(checker, node, found = []) {
  if (node.kind === SyntaxKind.TypeReference) {
    const isBase = [SyntaxKind.HeritageClause, SyntaxKind.TypeAliasDeclaration].includes(node.parent.kind);
    const symbol = resolved(checker, checker.getSymbolAtLocation(node.typeName));
    const isOurs = symbol.declarations[0]?.path.toLowerCase().startsWith(TYPES.toLowerCase());
    if (isOurs && !(symbol.flags & SymbolFlags.TypeParameter)) found.push({ symbol, isBase });
  }
  node.forEachChild((child) => void typesNamedIn(checker, child, found));
  return found;
}

const resolved = (checker, symbol) =>
  symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

test('every type that a public signature names is exported', () => {
  const api = new API({ cwd: TYPES });
  onTestFinished(() => api.close());
  const index = resolve(TYPES, 'index.d.ts');
  const program = api.createProgram([index], { types: [] });
  const { checker } = program.getProject();
  const exported = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(index)))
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
