import { type Command, InvalidArgumentError } from 'commander';
import { printable } from './terminal.js';

/** The flags behind `ReadOptions`. What a reader leaves out or assumes is noted on stderr. */
export function readFlags(command: Command): Command {
  return command
    .optionsGroup('Reading files:')
    .option('--date-order <order>', 'how to read 03/04/2027: dmy or mdy')
    .option('--decimal <mark>', 'how to read 1,234 and 1.234: point or comma')
    .option('--encoding <name>', 'of text that is not Unicode, such as windows-1252 or gb18030')
    .option('--unit <unit>', "of a sheet's plain numbers: s, min, h or d (default: h)")
    .option('--quantity-counts <what>', "an order's quantity counts pieces, made in lots, or jobs")
    .option('--columns <field=header,…>', 'name unusual columns, as job=Auftrag,start=Beginn', mapping)
    .optionsGroup('Options:')
    .setOptionValue('onNote', (note: string) => console.error(`note: ${printable(note)}`));
}

function mapping(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const pairs = text.split(/,(?=[^,=]*=)/).map((pair) => {
    const match = /^([^=]+)=(.+)$/.exec(pair);
    if (!match) throw new InvalidArgumentError('Expected field=header, such as job=Auftrag.');
    return [match[1].trim(), match[2].trim()];
  });
  return { ...earlier, ...Object.fromEntries(pairs) };
}
