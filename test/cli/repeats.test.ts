import assert from 'node:assert/strict';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mock } from 'node:test';
import { Command } from 'commander';
import { register as describing } from '../../lib/cli/describe.js';
import { addsUp } from '../../lib/cli/flag-values.js';
import { heedEveryWord } from '../../lib/cli/repeats.js';
import { register as report } from '../../lib/cli/report.js';
import { register as study } from '../../lib/cli/study.js';
import { bmzdp, ROOT, scratchFolder, writeNotebook } from '../support/workspace.js';

/** Parses a command line without acting on it. Gives the flags and the warnings. */
function parse(line) {
  const program = new Command().exitOverride().configureOutput({ writeErr() {} });
  for (const register of [describing, report, study]) register(program);
  program.command('later').option('--weights <column>');
  heedEveryWord(program);
  let flags;
  const idle = (command) => command.action(() => void (flags = command.opts())).commands.forEach(idle);
  program.commands.forEach(idle);
  const printed = mock.method(console, 'error', () => {});
  try {
    program.parse(line.split(' '), { from: 'user' });
    return { flags, warnings: printed.mock.calls.map((call) => call.arguments[0]) };
  } finally {
    printed.mock.restore();
  }
}

describe('a flag that is given twice', () => {
  it('is refused if it names data, or is new', () => {
    const flags = 'id cluster start stop time event death events events-time events-id origin sheet events-sheet';
    const lines = [
      ...`${flags} treatment control treated`.split(' ').map((flag) => ['report f', flag]),
      ['describe f', 'by'],
      ['later', 'weights'],
    ];
    for (const [command, flag] of lines)
      assert.throws(() => parse(`${command} --${flag} a --${flag} b`), new RegExp(`--${flag} takes one.*'a' and 'b'`));
    assert.throws(() => parse('report f --subgroup sex=F --subgroup sex=M'), /sex is already F/);
    assert.throws(() => parse('report f --categorical site=a --categorical site=b'), /site is already a/);
  });

  it('adds up if it is a list, and is harmless if it says the same', () => {
    const { flags, warnings } = parse(
      'report f --recurrent a --recurrent b --recurrent c --subgroup a=1 --subgroup b=2 --categorical a --categorical b --id x --id x',
    );
    assert.deepEqual(
      [flags.recurrent, flags.subgroup, flags.categorical, warnings],
      [['a', 'b', 'c'], { a: 1, b: 2 }, ['a', 'b'], []],
    );
  });

  it('adds up wherever its help says that it may be repeated', () => {
    const program = new Command();
    for (const register of [describing, report, study]) register(program);
    const optionsOf = (command) => [...command.options, ...command.commands.flatMap(optionsOf)];
    const promised = optionsOf(program).filter(({ description }) => description.includes('may be repeated'));
    assert.ok(promised.length > 0);
    for (const { long, parseArg } of promised) assert.ok(addsUp(parseArg), long);
  });

  it('warns if it is a setting, and the last wins', () => {
    for (const [command, first, second, name, value] of [
      ['report f', '--seed 1', '--seed 2', 'seed', 2],
      ['report f', '--out a.html', '--out b.html', 'out', 'b.html'],
      ['report f', '--cluster site', '--no-cluster', 'cluster', false],
      ['report f', '--pieces 3', '--cuts 1', 'cuts', [1]],
      ['study slurm f', '--time 1:00', '--time 2:00', 'time', '2:00'],
    ]) {
      const { flags, warnings } = parse(`${command} ${first} ${second}`);
      assert.deepEqual(
        [flags[name], warnings],
        [value, [`Warning: ${second} replaces ${first}, which came before it.`]],
      );
    }
    assert.match(parse('report f --prior a=normal(sd=1) --prior a=normal(sd=2)').warnings[0], /sd=2\) replaces/);
  });
});

describe('what the command would have ignored', () => {
  const folder = scratchFolder();
  const bladder = [join(ROOT, 'data/bladder1.csv'), '--event', 'status=1', '--death', 'status=2,3'];
  const refuses = (args, message) => {
    const { status, stdout, stderr } = bmzdp(args, folder);
    assert.deepEqual([status, stdout], [2, ''], stderr);
    assert.match(stderr, message);
  };

  it('is refused: a second file or column, and a stray word', () => {
    refuses(['describe', ...bladder, '--events', 'falls.csv', '--events', 'falls_b.csv'], /rows in one file/);
    refuses(['fit', ...bladder, '--recurrent', 'treatment', 'number'], /would ignore 'number'.*commas/);
  });

  it('is refused before any work: the extension of another format', () => {
    writeNotebook(join(folder, 'a.ipynb'), ['1']);
    writeFileSync(join(folder, 's.json'), '{}');
    refuses(['report', ...bladder, '--out', 'x.odt'], /\.html, \.pdf or \.docx/);
    refuses(['fit', ...bladder, '--save', 'x.rds'], /\.bmzdp/);
    refuses(['fit', ...bladder, '--export-draws', 'x.xlsx'], /\.csv/);
    refuses(['run', 'a.ipynb', '--out', 'x.docx'], /\.html/);
    refuses(['run', 'a.ipynb', '--save', 'x.html'], /\.ipynb/);
    refuses(['study', 'run', 's.json', '--figure', 'x.jpg'], /\.svg, \.png, \.pdf or \.html/);
    refuses(['study', 'slurm', 's.json', '--dry-run', '--out', 'x.csv'], /a folder/);
    assert.deepEqual(readdirSync(folder).sort(), ['a.ipynb', 's.json']);
  });
});
