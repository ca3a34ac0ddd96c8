import { fit } from "hullfit";

const x = [-1, 0, 1].flatMap((a) => [-1, 0, 1].map((b) => [a, b]));
// A peak of 1 above a plane. The best convex fit ignores it.
const y = x.map(([a, b]) => a + b + (a === 0 && b === 0 ? 1 : 0));

fit({ x, y }).then(
  ({ status, objective }) => console.log(JSON.stringify({ status, objective })),
  ({ name, message }) => console.log(JSON.stringify({ name, message })),
);
