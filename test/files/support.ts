import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, deflateRawSync } from 'node:zlib';
import { expect } from 'vitest';
import writeXlsxFile from 'write-excel-file/node';
import { importScenario } from '../../src/api/import.js';
import { InputError } from '../../src/shop/input/errors.js';
import { scratchFolder } from '../support/cli.js';

/** Writes files into an empty folder, and gives their paths in order. */
export function write(files) {
  const folder = scratchFolder();
  return Object.entries(files).map(([name, content]) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  });
}

export const imported = (files, options = {}) => importScenario({ files: write(files), ...options });

/** The lines of the InputError that `work` ends in, with the folder left out of its file names. */
export async function refusal(work) {
  const error = await work.then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  return error.message.replace(/\S*piletwin-\w+[/\\]/g, '').split('\n');
}

export const workbook = (sheets) =>
  writeXlsxFile(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBuffer();

/** A workbook of one sheet from raw XML, for what the writing library cannot say. */
export function rawWorkbook(sheetXml, { styles = '', properties = '', declaredSize } = {}) {
  const parts = {
    'xl/workbook.xml': `<x:workbook>${properties}<x:sheets><x:sheet name="Data" r:id="a"/></x:sheets></x:workbook>`,
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="a" Target="/xl/data.xml"/></Relationships>',
    'xl/styles.xml': `<styleSheet>${styles}</styleSheet>`,
    'xl/data.xml': `<worksheet>${sheetXml}</worksheet>`,
  };
  const numbers = (...fields) =>
    Buffer.concat(fields.map(([bytes, value]) => Buffer.from(Uint32Array.of(value).buffer, 0, bytes)));
  const [entries, directory] = [[], []];
  for (const [name, xml] of Object.entries(parts)) {
    const data = deflateRawSync(xml);
    const size = (name === 'xl/data.xml' && declaredSize) || Buffer.byteLength(xml);
    const common = numbers(
      [2, 20],
      [2, 0],
      [2, 8],
      [4, 0],
      [4, crc32(xml)],
      [4, data.length],
      [4, size],
      [2, name.length],
      [2, 0],
    );
    const offset = Buffer.concat(entries).length;
    directory.push(
      numbers([4, 0x02014b50], [2, 20]),
      common,
      numbers([2, 0], [4, 0], [4, 0], [4, offset]),
      Buffer.from(name),
    );
    entries.push(numbers([4, 0x04034b50]), common, Buffer.from(name), data);
  }
  const [body, list] = [Buffer.concat(entries), Buffer.concat(directory)];
  return Buffer.concat([
    body,
    list,
    numbers([4, 0x06054b50], [4, 0], [2, 4], [2, 4], [4, list.length], [4, body.length], [2, 0]),
  ]);
}
