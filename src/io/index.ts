export { readBlocks } from "./dec-file.js";
export { readModel, writeModel, type ModelFormat } from "./model-file.js";
export { plotFit } from "./plot/plot-fit.js";
export { loadFit, saveFit } from "./saved-fit.js";
export { readTable } from "./table/read-table.js";
export { selectData, type Roles, type SelectedData } from "./table/select-data.js";
export type { Column, DecimalMark, Table, TableOptions } from "./table/table.js";
