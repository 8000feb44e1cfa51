import { Document, isCollection, isPair, isScalar, visit } from 'yaml';
import type { Scenario } from '../../shop/format/scenario.js';

// Quoting what YAML 1.1 would misread, such as 06:00, keeps the file safe in other programs too.
const OPTIONS = { compat: 'yaml-1.1', aliasDuplicateObjects: false } as const;

/** One value on one line. */
export function flowText(value: unknown): string {
  return new Document(value, { ...OPTIONS, flow: true }).toString({ lineWidth: 0 }).trim();
}

/** A scenario as a person would lay it out: a line for each step, order or shift. */
export function scenarioYaml(scenario: Scenario): string {
  const document = new Document(scenario, OPTIONS);
  visit(document, (_, node, ancestors) => {
    const [section] = ancestors.filter(isPair).map(({ key }) => (isScalar(key) ? key.value : key));
    const depth = ancestors.filter((ancestor) => isCollection(ancestor)).length;
    const lineDepth = section === 'products' ? 3 : section === 'machines' || section === 'holidays' ? 1 : 2;
    if (isCollection(node) && depth >= lineDepth) node.flow = true;
  });
  return document.toString({ lineWidth: 0 });
}
