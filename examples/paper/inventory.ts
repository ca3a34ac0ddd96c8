// The (Q, r) inventory system of §4.2. It starts with r + Q units on hand and nothing on order.
import type { Random } from "./random.js";

const DEMAND_RATE = 50;
const LEAD_TIME = 1;
const SETUP_COST = 100;
const HOLDING_COST = 10;
const BACKORDER_COST = 25;
const HORIZON = 100;
/** Keeps a product such as 5 × 35.4 from landing just under the whole number that it equals. */
const ROUND_OFF = 1e-9;
/** A Poisson variable is cut off this many standard deviations above its mean. */
const TAIL = 12;

/** The position is below r once more than order × Q units have been demanded. Orders count from 1. */
function demandThatTriggers(order: number, quantity: number): number {
  return Math.floor(order * quantity + ROUND_OFF) + 1;
}

/** Without a branch, because the sign of the stock is hard to predict. */
function costRate(stock: number): number {
  return ((HOLDING_COST + BACKORDER_COST) * Math.abs(stock) + (HOLDING_COST - BACKORDER_COST) * stock) / 2;
}

/** The cost per unit of time in one run. */
export function simulateInventory(quantity: number, reorderPoint: number, random: Random, horizon = HORIZON): number {
  const deliveries: number[] = [];
  let delivered = 0;
  let stock = reorderPoint + quantity;
  let trigger = demandThatTriggers(1, quantity);
  let cost = 0;
  for (let demands = 1, now = 0; ; demands++) {
    const nextDemand = now + random.exponential() / DEMAND_RATE;
    const until = nextDemand < horizon ? nextDemand : horizon;
    for (; delivered < deliveries.length && deliveries[delivered] < until; delivered++) {
      cost += costRate(stock) * (deliveries[delivered] - now);
      now = deliveries[delivered];
      stock += quantity;
    }
    cost += costRate(stock) * (until - now);
    if (nextDemand >= horizon) return (cost + SETUP_COST * deliveries.length) / horizon;
    now = nextDemand;
    stock -= 1;
    while (demands >= trigger) {
      deliveries.push(now + LEAD_TIME);
      trigger = demandThatTriggers(deliveries.length + 1, quantity);
    }
  }
}

/**
 * The exact mean of `simulateInventory`, as a function of Q and r.
 *
 * The position is a function of the number k of demands so far, and up to time t the mean time spent at k is
 * P(N(t) > k) / rate. The stock is the position one lead time earlier less the demand since, which is independent
 * of it. During the first lead time nothing arrives.
 */
export function expectedInventoryCost(horizon = HORIZON): (quantity: number, reorderPoint: number) => number {
  const [early, late, whole] = [LEAD_TIME, horizon - LEAD_TIME, horizon].map((t) => poissonTail(DEMAND_RATE * t));
  const delayedRate = delayedCostRate(early);
  return (quantity, reorderPoint) => {
    const start = reorderPoint + quantity;
    let rates = early.reduce((total, tail, k) => total + tail * costRate(start - k), 0);
    for (let k = 0, orders = 0; k < late.length; k++) {
      while (k >= demandThatTriggers(orders + 1, quantity)) orders++;
      rates += late[k] * delayedRate(start - k + orders * quantity);
    }
    let setups = 0;
    for (let order = 1; demandThatTriggers(order, quantity) <= whole.length; order++) {
      setups += whole[demandThatTriggers(order, quantity) - 1];
    }
    return (rates / DEMAND_RATE + SETUP_COST * setups) / horizon;
  };
}

/** E costRate(position − D) for the lead time's demand D. It is linear between whole positions. */
function delayedCostRate(tail: Float64Array): (position: number) => number {
  // shortage[k] = E (D − k)⁺ = Σ_{j ≥ k} P(D > j)
  const shortage = new Float64Array(tail.length + 1);
  for (let k = tail.length - 1; k >= 0; k--) shortage[k] = shortage[k + 1] + tail[k];
  return (position) => {
    const k = Math.floor(position);
    const short = k < 0 ? shortage[0] - position : k < tail.length ? shortage[k] - (position - k) * tail[k] : 0;
    return HOLDING_COST * (position - shortage[0]) + (HOLDING_COST + BACKORDER_COST) * short;
  };
}

/** P(N > k) for k = 0, 1, … The masses are built outward from the mode, since exp(−mean) may underflow. */
function poissonTail(mean: number): Float64Array {
  const mass = new Float64Array(Math.ceil(mean + TAIL * Math.sqrt(mean)) + 1);
  const mode = Math.floor(mean);
  mass[mode] = 1;
  for (let k = mode + 1; k < mass.length; k++) mass[k] = (mass[k - 1] * mean) / k;
  for (let k = mode; k > 0; k--) mass[k - 1] = (mass[k] * k) / mean;
  const tail = new Float64Array(mass.length);
  for (let k = mass.length - 1; k > 0; k--) tail[k - 1] = tail[k] + mass[k];
  const total = tail[0] + mass[0];
  return tail.map((value) => value / total);
}
