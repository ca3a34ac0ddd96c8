/** The line through (x, y) with this slope, between `from` and `to`. Those may be equal, or infinite. */
export interface CurveSegment {
  readonly from: number;
  readonly to: number;
  readonly slope: number;
  readonly x: number;
  readonly y: number;
  /** Whether it starts at another height than the one before it ends. */
  readonly jumps: boolean;
}

/** 1 where a model gains only from a lower value of a function, −1 where only from a higher one, and 0 otherwise. */
export type Side = 1 | 0 | -1;

/** What says which value a function takes at a jump: that of its column in a point, or NaN, and the side of its use. */
export interface JumpChoice {
  readonly value: number;
  readonly side: Side;
}

const NO_CHOICE: JumpChoice = { value: NaN, side: 0 };

export type Breakpoint = readonly [x: number, y: number];

/** A bend is round-off if it moves the function, over its whole width, by less than this share of its values. */
const STRAIGHT = 1e-13;
/** An argument counts as in the domain within this distance, which is the most by which a verified point misses a row. */
const DOMAIN_REACH = 1e-6;
/** It is near a jump within this share of its size, which is more than the rows that state the jump may miss by. */
const JUMP_REACH = 1e-5;

/** The segments between breakpoints in order. A point on no sloping segment, as before a fixed charge, is one itself. */
export function segmentsThrough(
  points: readonly Breakpoint[],
  extendsLeft: boolean,
  extendsRight: boolean,
): CurveSegment[] {
  const corners = withoutStraight(points);
  const segments: CurveSegment[] = [];
  corners.forEach(([x, y], k) => {
    const [before, after] = [corners[k - 1]?.[0] ?? x, corners[k + 1] ?? corners[k]];
    const jumps = k > 0 && before === x;
    if (after[0] === x && before < x) return;
    const from = k === 0 && extendsLeft ? -Infinity : x;
    const to = k === corners.length - 2 && extendsRight ? Infinity : after[0];
    segments.push({ from, to, slope: after[0] > x ? slopeOf(corners[k], after) : 0, x, y, jumps });
  });
  return segments;
}

function withoutStraight(points: readonly Breakpoint[]): Breakpoint[] {
  const width = points[points.length - 1][0] - points[0][0];
  const height = points.reduce((most, [, y]) => Math.max(most, Math.abs(y)), 0);
  const corners: Breakpoint[] = [];
  for (const point of points) {
    const [before, last] = [corners.at(-2), corners.at(-1)];
    if (last?.[0] === point[0] && last[1] === point[1]) continue;
    const bend = before && last ? slopeOf(last, point) - slopeOf(before, last) : NaN;
    if (Math.abs(bend) * width <= STRAIGHT * height) corners.pop();
    corners.push(point);
  }
  return corners;
}

function slopeOf([x0, y0]: Breakpoint, [x1, y1]: Breakpoint): number {
  return (y1 - y0) / (x1 - x0);
}

export function heightAt({ slope, x, y }: CurveSegment, argument: number): number {
  return slope === 0 ? y : y + slope * (argument - x);
}

/** The longest stretches that need no integer: convex ones for the side 1, concave for −1, and single segments for 0. */
export function stretchesOf(segments: readonly CurveSegment[], side: Side): CurveSegment[][] {
  const stretches: CurveSegment[][] = [];
  segments.forEach((segment, k) => {
    const goesOn = k > 0 && !segment.jumps && side * (segment.slope - segments[k - 1].slope) > 0;
    if (goesOn) stretches[stretches.length - 1].push(segment);
    else stretches.push([segment]);
  });
  return stretches;
}

/**
 * The segment that a point is on. A solver's argument may fall a hair on the wrong side of a jump, so near one its value
 * decides. With no value to go by, exactly at a jump the better side counts, or else the lower one.
 */
export function segmentAt(
  segments: readonly CurveSegment[],
  argument: number,
  { value, side }: JumpChoice,
): CurveSegment {
  const height = (segment: CurveSegment): number => heightAt(segment, argument);
  const nearest = segments.reduce((best, segment) => {
    const further = distance(segment, argument) - distance(best, argument);
    return (further || (side || 1) * (height(segment) - height(best))) < 0 ? segment : best;
  });
  const isSlack = side * (value - height(nearest)) > 0;
  if (isSlack || Number.isNaN(value)) return nearest;
  const { x, to } = segments[segments.length - 1];
  const width = (to < Infinity ? to : x) - segments[0].x;
  const reach = JUMP_REACH * (Math.abs(argument) + Math.min(1, width || 1));
  const isAtJump = (segment?: CurveSegment): boolean => !!segment?.jumps && Math.abs(segment.from - argument) <= reach;
  const miss = (segment: CurveSegment): number => Math.abs(height(segment) - value);
  return segments
    .filter((segment, k) => isAtJump(segment) || isAtJump(segments[k + 1]))
    .reduce((best, segment) => (miss(segment) < miss(best) ? segment : best), nearest);
}

/** NaN outside the domain, unless a solver has given the function a value there, within its own tolerances. */
export function curveAt(segments: readonly CurveSegment[], argument: number, choice = NO_CHOICE): number {
  const segment = segmentAt(segments, argument, choice);
  const isInDomain = distance(segment, argument) <= DOMAIN_REACH + 4 * Number.EPSILON * Math.abs(argument);
  return isInDomain || Number.isFinite(argument + choice.value) ? heightAt(segment, argument) : NaN;
}

function distance({ from, to }: CurveSegment, argument: number): number {
  return Math.max(0, from - argument, argument - to);
}
