/*
 * The iteration converges fastest when each variable's steps are in proportion to how far it has to go. That differs
 * widely: most of a fit settles early, while the weights in its wide facets are still on their way. So each ray and each
 * dual keeps a pace, which is a running mean of its moves relative to the typical one, and its steps follow that.
 */

/** The pace of a ray that has just entered. */
export const FIRST_PACE: f32 = 2;
/** The share of its pace that a variable keeps from round to round. */
export const MEMORY: f32 = 0.5;
/** A variable at rest steps as if it had this pace. */
const AT_REST: f32 = 0.6;

/** A pace is only a rough forecast, so steps follow its square root. The scale is 1 for the typical pace. */
export function stepScale(pace: f32): f64 {
  return sqrt((pace + AT_REST) / (1 + AT_REST));
}
