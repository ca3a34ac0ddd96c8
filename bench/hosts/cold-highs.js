import loadHighs from "highs";

const highs = await loadHighs();
console.log(highs.solve("Maximize\n 30 x + 50 y\nSubject To\n x + 2 y <= 40\n 2 x + y <= 50\nEnd").ObjectiveValue);
