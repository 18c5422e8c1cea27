import { makeReals } from '../core/arrays';
import { copy, dot } from '../core/vector';
import { Candidates } from '../search/candidates';
import { Channel } from './channel';

/** The K-best detector (Wong et al. 2002): breadth first, keeping the `width` best partial points at each real level. */
export function kBest(channel: Channel, width: i32): void {
  const n = channel.size;
  const basis = channel.basis;
  const half = channel.half;
  const centers = channel.centers();
  const row = makeReals(n);
  // Points are held root first. There is room for every child, since all of them may tie.
  const room = width * (<i32>(2 * half) + 1) + 1;
  let parents = Candidates.make(n, width, room, Infinity);
  let children = Candidates.make(n, width, room, Infinity);
  let nodes: f64 = 0;
  parents.add(0);

  for (let depth = 0; depth < n; depth++) {
    const k = n - 1 - depth;
    const ridge = channel.ridge[basis.label(k)];
    for (let above = 0; above < depth; above++) row[above] = basis.u(k, n - 1 - above);
    children.clear(Infinity);
    for (let i = 0; i < min(parents.count, width) && parents.norm(i) <= children.radius; i++) {
      const center = centers[k] - dot(row, parents.point(i), depth);
      for (let value = -half; value <= half; value++) {
        const error = value - center;
        const norm = parents.norm(i) + basis.d[k] * error * error + ridge * (half * half - value * value);
        const child = norm < children.radius ? children.add(norm) : null;
        if (!child) continue;
        copy(child, parents.point(i), depth);
        child[depth] = value;
      }
    }
    children.sort();
    nodes += min(children.count, width);
    const spare = parents;
    parents = children;
    children = spare;
  }
  for (let k = 0; k < n; k++) channel.point[basis.label(k)] = parents.point(0)[n - 1 - k];
  channel.output[1] = nodes;
}
