/** Two sites with a V each, and a bonus that adds 2 in both. The first site's name is markup. */
export const SITES = {
  "<a&b>": (dose: number) => Math.abs(dose - 1),
  west: (dose: number) => 5 + 2 * Math.abs(dose - 3),
};

const rows = Object.entries(SITES).flatMap(([site, f]) =>
  [0, 1, 2, 3, 4].flatMap((dose) => [0, 1].map((bonus) => [site, dose, bonus, f(dose) + 2 * bonus])),
);

export const SITES_CSV = ["site,dose,bonus,y", ...rows].join("\n");
export const SITES_ROLES = { by: "site", linear: ["bonus"] };
