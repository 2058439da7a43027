export interface Range {
  readonly start: number;
  readonly end: number;
}

/** The characters from `start` to `oldEnd` were replaced by those from `start` to `end`. */
export interface Change extends Range {
  readonly oldEnd: number;
}

export const meet = (a: Range, b: Range): boolean => a.start <= b.end && b.start <= a.end;

/** The shortest one stretch that holds every difference. */
export function changeBetween(before: string, after: string): Change {
  const shorter = Math.min(before.length, after.length);
  let [start, tail] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (tail < shorter - start && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { start, oldEnd: before.length - tail, end: after.length - tail };
}

/** Where a range of the old text stands in the new one; nowhere, if the change reaches it. */
export function shifted<T extends Range>(range: T, { start, oldEnd, end }: Change): T | undefined {
  if (range.end < start) return range;
  if (range.start < oldEnd) return undefined;
  return { ...range, start: range.start + end - oldEnd, end: range.end + end - oldEnd };
}
