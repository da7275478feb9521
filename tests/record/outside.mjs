// Two outside libraries read the records that the engine writes: shogiops (lishogi) its KIF, and
// tsshogi (ShogiHome) the framed KIF and CSA that are meant for 9x9 viewers.
// Usage: node outside.mjs ENGINE, beside a node_modules that holds both.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { normalizedKifLines, parseKifHeader, parseKifMoveOrDrop } from 'shogiops/notation/kif';
import { makeSfen } from 'shogiops/sfen';
import { makeUsi } from 'shogiops/util';
import { importCSA, importKIF } from 'tsshogi';

const START = 'rbsgk/4p/5/P4/KGSBR b - 1';
const GAMES = 40;
const engine = process.argv[2];
const run = (...words) => execFileSync(engine, words, { encoding: 'utf8' });

function withShogiops(kif) {
  const position = parseKifHeader(kif).unwrap();
  assert.equal(position.rules, 'minishogi');
  const words = [makeSfen(position)];
  let previous;
  for (const line of normalizedKifLines(kif).filter(text => /^\d+ .*[(打]/.test(text))) {
    const move = parseKifMoveOrDrop(line, previous?.to);
    assert(move && position.isLegal(move), line);
    position.play(move);
    words.push(makeUsi(move));
    previous = move;
  }
  return words.join(' ');
}

function withTsshogi(record) {
  assert(!(record instanceof Error), record);
  const words = [record.initialPosition.sfen];
  const position = record.initialPosition.clone();
  for (const { move } of record.moves.filter(node => node.move.usi)) {
    assert(position.doMove(move), move.usi);
    words.push(move.usi);
  }
  return words.join(' ');
}

function check(...game) {
  const written = (...flags) => run('convert', ...game, ...flags);
  const plain = line => line.trim().replace('startpos', START).replace(/position |sfen | moves/g, '');
  const expected = plain(written('--to', 'usi'));
  assert.equal(withShogiops(written('--to', 'kif')), expected);
  const windows = join(folder, 'windows.kif');
  written('--out', windows);
  assert.equal(withShogiops(new TextDecoder('shift_jis').decode(readFileSync(windows))), expected);
  const framed = plain(written('--to', 'usi', '--framed'));
  assert.equal(withTsshogi(importKIF(written('--to', 'kif', '--framed'))), framed);
  assert.equal(withTsshogi(importCSA(written('--to', 'csa', '--framed'))), framed);
}

const folder = mkdtempSync(join(tmpdir(), 'records-'));
try {
  const samples = ['game.comments.kifu', 'diagram.kifu', 'handicap.kifu'];
  for (const name of samples) check(`tests/data/records/${name}`);
  const games = join(folder, 'games.csa');
  run('match', engine, engine, '--tc', 'nodes=200', '--b-tc', 'nodes=300', '--games', `${GAMES}`,
    '--out', games);
  for (let game = 1; game <= GAMES; game++) check(games, '--game', `${game}`);
  console.log(`shogiops and tsshogi read ${samples.length + GAMES} games as they were written`);
} finally {
  rmSync(folder, { recursive: true });
}
