// The form: an example, text or files, the two choices, and the errors.
import { REDUCTION_NAMES } from 'intlsq';
import type { EstimatorName } from 'intlsq/gnss';
import type { PartName } from 'intlsq/io';
import { EXAMPLES } from '../examples.js';
import { formatCount } from '../text.js';
import type { Choice, Input, OpenFile } from '../types.js';
import { byId, element } from './dom.js';

/** Typing is solved once it has paused for this long. */
const PAUSE_MS = 350;

const MOST_ERRORS = 4;

const ESTIMATORS: Record<EstimatorName, string> = {
  ratio: 'The best integers, accepted if the second best fit at least 3 times worse.',
  ffrt: 'The ratio test, with the threshold that holds wrong fixes to 0.1%.',
  ils: 'The best integers, with no test.',
  partial: 'Fixes as much as can be fixed with 99% success.',
  bootstrapping: 'Rounds one at a time, correcting the rest after each.',
  rounding: 'Rounds all at once, after decorrelation.',
  vib: 'Bootstrapping in two blocks, each solved exactly.',
  iab: 'Bootstrapping, accepted only if every residual is small.',
  bie: 'A weighted mean of integer vectors, with the least mean squared error.',
};

/** The parts that a file may hold, and the file names that suggest each. */
const PARTS = {
  float: /\b([Ff]loats?|a|a?hat)\b/,
  covariance: /\b([Cc]ov(ariance)?|Q(a|aa|ahat|y)?)\b/,
  weight: /\b([Ww]eights?|W)\b/,
  design: /\b([Dd]esign|A)\b/,
  observations: /\b([Oo]bs(ervations)?|y)\b/,
  realDesign: /\brealDesign\b/,
  lower: /\blower\b/,
  upper: /\bupper\b/,
} satisfies Partial<Record<PartName, RegExp>>;

const text = byId<HTMLTextAreaElement>('text');
const example = byId<HTMLSelectElement>('example');
const estimator = byId<HTMLSelectElement>('estimator');
const reduction = byId<HTMLSelectElement>('reduction');
const picker = byId<HTMLInputElement>('picker');

let files: OpenFile[] = [];

export const currentInput = (): Input => (files.length > 0 ? files : text.value);

export const currentChoice = (): Choice => ({ estimator: estimator.value, reduction: reduction.value }) as Choice;

export function showErrors(messages: readonly string[]): void {
  const more = messages.length - MOST_ERRORS;
  const shown = more > 1 ? [...messages.slice(0, MOST_ERRORS), `and ${formatCount(more)} more`] : messages;
  byId('errors').replaceChildren(...shown.map((message) => element('p', message)));
  text.ariaInvalid = String(messages.length > 0);
}

export function offerEstimators(apply: boolean): void {
  estimator.disabled = !apply;
  byId('estimator-hint').textContent = apply
    ? ESTIMATORS[currentChoice().estimator]
    : 'The estimators are for a float vector with its covariance, and no bounds.';
}

function guessPart({ name }: File): PartName | undefined {
  const words = name.replace(/[_\d]/g, ' ');
  return Object.entries(PARTS).find(([, pattern]) => pattern.test(words))?.[0] as PartName | undefined;
}

function fileItem(open: OpenFile, changed: () => void): HTMLElement {
  const select = document.createElement('select');
  select.append(
    new Option('holds whole problems', ''),
    ...Object.keys(PARTS).map((part) => new Option(`holds the ${part}`, part)),
  );
  select.value = open.part ?? '';
  select.addEventListener('change', () => {
    open.part = (select.value || undefined) as PartName | undefined;
    changed();
  });
  return element('li', element('label', open.file.name, select));
}

/** Files stand in for the text, which is kept for when they are closed. */
function setFiles(chosen: readonly File[], changed: () => void): void {
  files = chosen.map((file) => ({ file, part: chosen.length > 1 ? guessPart(file) : undefined }));
  byId('files').replaceChildren(...files.map((open) => fileItem(open, changed)));
  byId('text-field').hidden = files.length > 0;
  byId('files').hidden = byId('close').hidden = files.length === 0;
  example.value = '';
}

function acceptFiles(open: (chosen: readonly File[]) => void): void {
  byId('open').addEventListener('click', () => picker.click());
  picker.addEventListener('change', () => {
    if (picker.files?.length) open(Array.from(picker.files));
    // Otherwise choosing the same file again would not count as a change.
    picker.value = '';
  });
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      document.body.classList.toggle('dropping', type === 'dragover');
      if (type === 'drop') open(Array.from(event.dataTransfer.files));
    });
  }
}

/** Fills the form, and calls `onChange` for the first example and after every change. */
export function startInput(onChange: () => void): void {
  let timer: number | undefined;
  const changed = (): void => {
    clearTimeout(timer);
    onChange();
  };
  const open = (chosen: readonly File[]): void => {
    setFiles(chosen, changed);
    changed();
  };
  const loadExample = async (): Promise<void> => {
    const name = example.value;
    const content = await EXAMPLES[name]();
    if (example.value !== name) return;
    setFiles([], changed);
    [example.value, text.value] = [name, content];
    changed();
  };

  const own = Object.assign(new Option('Your own input', ''), { disabled: true, hidden: true });
  example.append(...Object.keys(EXAMPLES).map((name) => new Option(name)), own);
  estimator.append(...Object.keys(ESTIMATORS).map((name) => new Option(name)));
  reduction.append(...['auto', ...REDUCTION_NAMES].map((name) => new Option(name)));

  example.addEventListener('change', loadExample);
  estimator.addEventListener('change', changed);
  reduction.addEventListener('change', changed);
  text.addEventListener('input', ({ inputType }) => {
    example.value = '';
    clearTimeout(timer);
    if (inputType === 'insertFromPaste') changed();
    else timer = setTimeout(changed, PAUSE_MS);
  });
  byId('input').addEventListener('submit', (event) => {
    event.preventDefault();
    changed();
  });
  byId('close').addEventListener('click', () => {
    open([]);
    text.focus();
  });
  acceptFiles(open);
  loadExample();
}
