/** Groups the indices below `size` so that no two groups are coupled. `couples` is asked with i < j. */
export function independentBlocks(size: number, couples: (i: number, j: number) => boolean): number[][] {
  const blocks: number[][] = [];
  const left = new Set(Array(size).keys());
  for (const seed of left) {
    left.delete(seed);
    const block = [seed];
    for (const i of block) {
      for (const j of left) {
        if (!couples(Math.min(i, j), Math.max(i, j))) continue;
        left.delete(j);
        block.push(j);
      }
    }
    blocks.push(block.sort((i, j) => i - j));
  }
  return blocks;
}
