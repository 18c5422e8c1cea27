// What the page holds, and what each action of the user does to it.
import type { Problem, Solution } from 'intlsq';
import type { ResultFormat } from 'intlsq/io';
import { download } from './download.js';
import { isFloatSolution, moveFloat } from './problem.js';
import { Runner } from './runner.js';
import type { Entry, Outcome, Point } from './types.js';
import { announce, onCancel, setBusy, showProgress } from './view/activity.js';
import { showAnswer } from './view/answer.js';
import { onSelect, showBatch } from './view/batch.js';
import { clearComparison, showComparison } from './view/comparison.js';
import { byId, holdingStill } from './view/dom.js';
import { showExplanation, startExplanation } from './view/explanation.js';
import { currentChoice, currentInput, offerEstimators, showErrors, startInput } from './view/input.js';

const NO_ANSWER = 'There is no answer: the message beside the input says why.';

const runner = new Runner();
const results = byId('results');

let entries: Entry[] = [];
/** One for each entry, or fewer after a cancel. */
let outcomes: Outcome[] = [];
let selected = 0;
/** The selected problem's own float point, and its outcome with that point moved. */
let givenFloat: number[] = [];
let moved: Outcome | undefined;

let latest = new AbortController();
let queue = Promise.resolve();

/** Why an action was stopped, if the user did not cancel it. */
const REPLACED = Symbol('replaced');

/** Actions run one at a time, and a new one stops those before it. `fail` is told why one ended with nothing to show. */
function act(action: (signal: AbortSignal) => Promise<void>, fail: (message: string) => void): void {
  latest.abort(REPLACED);
  latest = new AbortController();
  const { signal } = latest;
  setBusy(true);
  queue = queue.then(async () => {
    try {
      if (signal.reason !== REPLACED) await action(signal);
    } catch (error) {
      if (signal.reason !== REPLACED) fail(signal.aborted ? 'Cancelled.' : (error as Error).message);
    }
    if (latest.signal !== signal) return;
    setBusy(false);
    results.inert = false;
    announce(byId('message').textContent || byId('verdict').textContent);
  });
}

function showOnly(message: string): void {
  byId('message').textContent = message;
  for (const section of Array.from(results.querySelectorAll('section'))) section.hidden = true;
}

/** A cancel leaves the outcomes that were reached. */
async function solve(some: Entry[], signal: AbortSignal): Promise<Outcome[]> {
  const reached: Outcome[] = [];
  try {
    await runner.run('solve', { entries: some, choice: currentChoice() }, signal, (progress) => {
      for (const outcome of progress.outcomes ?? []) reached.push(outcome);
      showProgress(progress);
    });
  } catch (error) {
    if (!signal.aborted) throw error;
  }
  if (reached.length === 0) signal.throwIfAborted();
  return reached;
}

async function explain(problem: Problem, solution: Solution, signal: AbortSignal, isMoved: boolean): Promise<void> {
  const isAuto = currentChoice().reduction === 'auto';
  const explanation = await runner.run('explain', { problem, solution, isAuto }, signal, showProgress);
  if (explanation && !isMoved) givenFloat = explanation.float;
  holdingStill(() => showExplanation(explanation, isMoved));
}

async function explainSelected(signal: AbortSignal): Promise<void> {
  const [{ problem }, { solution }] = [entries[selected], outcomes[selected]];
  if (problem && solution?.candidates.length) await explain(problem, solution, signal, false);
  else hideExplanation();
}

function hideExplanation(): void {
  showExplanation(undefined, false);
}

function showSelected(): void {
  const { label } = entries[selected];
  moved = undefined;
  showAnswer(outcomes[selected], entries.length > 1 ? `Epoch ${selected + 1}: ${label}` : '');
}

async function solveInput(signal: AbortSignal): Promise<void> {
  const input = currentInput();
  if (typeof input === 'string' && input.trim() === '') {
    showErrors([]);
    return showOnly('Paste a problem, drop a file, or pick an example.');
  }
  entries = await runner.run('read', input, signal, showProgress);
  offerEstimators(entries.some(({ problem, error }) => error || (problem && isFloatSolution(problem))));
  showErrors([]);
  outcomes = await solve(entries, signal);
  if (signal.reason === REPLACED) return;

  // A lone pasted problem needs no place.
  const placeOf = (i: number): string => (entries.length > 1 || typeof input !== 'string' ? entries[i].label : '');
  showErrors(outcomes.flatMap(({ error }, i) => (error ? [placeOf(i), error.message].filter(Boolean).join(': ') : [])));
  selected = outcomes.findIndex(({ error }) => !error);
  if (selected < 0) return showOnly(entries.length > 0 ? NO_ANSWER : 'The input holds no problems.');
  byId('message').textContent = '';
  showBatch(outcomes, entries.length, selected);
  showSelected();
  clearComparison();
  byId('comparison').hidden = !entries[selected].problem;
  // The answer stands, even if its plots are cancelled.
  await explainSelected(signal).catch(hideExplanation);
}

function restart(): void {
  // What is shown belongs to the old input, and must not start an action that would replace this one.
  results.inert = true;
  act(solveInput, (message) => {
    const isCancelled = latest.signal.aborted;
    showErrors(isCancelled ? [] : [message]);
    showOnly(isCancelled ? message : NO_ANSWER);
  });
}

function select(index: number): void {
  selected = index;
  showSelected();
  act(explainSelected, hideExplanation);
}

/** Solves the selected problem with its float point elsewhere. The input and its outcomes stay as they are. */
function move(float: Point): void {
  act(async (signal) => {
    const { problem: given } = entries[selected];
    if (!given) return;
    const problem = moveFloat(given, givenFloat, float);
    const [outcome] = await solve([{ label: '', problem }], signal);
    moved = outcome;
    const label = `With the float point moved to ${float.map((value) => value.toFixed(3)).join(', ')}`;
    holdingStill(() => showAnswer(outcome, label));
    // The next move may be waiting already, but a drag has to be seen as it goes, and this takes no time.
    if (outcome.solution) await explain(problem, outcome.solution, new AbortController().signal, true);
  }, hideExplanation);
}

function compare(): void {
  const problems = entries.flatMap(({ problem }) => problem ?? []);
  clearComparison();
  act(async (signal) => showComparison(await runner.run('compare', problems, signal, showProgress)), clearComparison);
}

onCancel(() => latest.abort());
onSelect(select);
startExplanation(move);
byId('put-back').addEventListener('click', () => {
  select(selected);
  results.querySelector<HTMLElement>('.handle')?.focus();
});
byId('compare').addEventListener('click', compare);
byId('download').addEventListener('click', () => {
  const format = byId<HTMLSelectElement>('format').value as ResultFormat;
  download(entries, moved ? outcomes.with(selected, moved) : outcomes, format).catch(({ message }: Error) =>
    showErrors([message]),
  );
});
startInput(restart);
