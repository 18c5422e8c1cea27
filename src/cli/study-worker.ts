import { type Plan, takeSample } from '../study/run.js';

export default function takeSamples({ plan, numbers }: { plan: Plan; numbers: number[] }): unknown[] {
  return numbers.map((number) => takeSample(plan, number));
}
