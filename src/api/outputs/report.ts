import { readFile } from 'node:fs/promises';
import { packagePath, packageVersion } from '../../files/package.js';
import { saveFile } from '../../files/save.js';
import type { ReportInput } from '../../report/html/input.js';

/** Writes a command's result as one self-contained HTML file, in the control room's own style. */
export async function saveReport(file: string, input: ReportInput): Promise<void> {
  const { renderReport } = await import('../../report/html/report.js');
  const stylesheet = await readFile(packagePath('dist', 'ui', 'app.css'), 'utf8');
  await saveFile(file, renderReport(input, packageVersion(), stylesheet));
}
