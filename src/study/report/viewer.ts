// The script of a report: draws each plot from the data that the page holds.
import { type Findings, tableOf } from '../tables.js';
import { drawPlot } from './plots.js';

const findings: Findings = JSON.parse(document.getElementById('data')?.textContent ?? '');
document.querySelectorAll('figure').forEach((figure, i) => {
  const plot = findings.plots[i];
  figure.append(drawPlot(plot, tableOf(findings, plot), figure.clientWidth));
});
